#pragma once

#include "fieldlens/filter/expression.hpp"
#include "fieldlens/filter/lexer.hpp"

namespace fieldlens::filter {

/// ```
/// expression = chains of "or", then "xor", then "and", which binds tightest, over unary
/// unary      = "not" unary | "(" expression ")" | test
/// test       = ["any" | "all"] operand [relation (operand | value) | ["not"] "in" set]
///            | value relation operand
/// operand    = (field [slice] | function "(" field [slice] ")") ["&" value]
/// set        = "{" value [".." value] {[","] value [".." value]} "}"
/// ```
Result<Expression> parse_expression(std::string_view text, FieldList fields);

}  // namespace fieldlens::filter
