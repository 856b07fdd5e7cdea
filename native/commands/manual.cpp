#include <fmt/core.h>

#include "fieldlens/session/version.hpp"
#include "subcommand.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace manual_command {
namespace {

constexpr std::string_view opening = R"(.ad l
.nh
.SH NAME
fieldlens \- say why a drive will not start, trips or drops off the bus
.SH SYNOPSIS
.B fieldlens
.I COMMAND
.RI [ OPTION ...]
.br
.B fieldlens
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
.B fieldlens
reads captures of the fieldbus traffic between controllers and motor drives.
It says what went wrong and what to do, and names the frames that prove it.
Results go to standard output, progress and errors to standard error.
.SH COMMANDS
)";

constexpr std::string_view closing = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
A finding was as grave as
.B \-\-fail\-on
says.
.TP
.B 2
Bad usage, or input that cannot be read.
.SH SEE ALSO
.BR tshark (1),
.BR candump (1)
)";

/// Plain text as roff, in which a dash stays the one that a shell understands.
std::string escaped(std::string_view text) {
  std::string roff = text.starts_with('.') ? "\\&" : "";
  for (const char character : text) {
    if (character == '\\') {
      roff += "\\e";
    } else if (character == '-') {
      roff += "\\-";
    } else if (character == '\'') {
      roff += "\\(aq";
    } else {
      roff += character;
    }
  }
  return roff;
}

std::string form_of(const Option& option) {
  if (option.is_operand()) {
    return fmt::format("\\fI{}\\fR{}", escaped(option.names), option.repeatable ? "..." : "");
  }
  std::string names = escaped(option.names);
  if (const std::size_t comma = names.find(','); comma != std::string::npos) {
    names.insert(comma + 1, " ");
  }
  return fmt::format("\\fB{}\\fR", names) +
         (option.value_hint.empty() ? "" : fmt::format(" \\fI{}\\fR", escaped(option.value_hint)));
}

std::string synopsis_of(const Subcommand& command) {
  std::string synopsis = fmt::format("\\fBfieldlens {}\\fR", escaped(command.name));
  bool has_more = false;
  for (const Option& option : command.options) {
    if (option.is_operand() || option.required) {
      synopsis += option.optional ? " [" + form_of(option) + "]" : " " + form_of(option);
    } else {
      has_more = true;
    }
  }
  return synopsis + (has_more ? " [\\fIOPTION\\fR...]" : "");
}

std::string section_of(const Subcommand& command) {
  std::string section = fmt::format(".SS {}\n{}\n.PP\n{}.\n", escaped(command.name),
                                    synopsis_of(command), escaped(command.summary));
  for (const Option& option : command.options) {
    section += fmt::format(".TP\n{}\n{}.{}\n", form_of(option), escaped(option.help),
                           option.repeatable && !option.is_operand() ? " May be repeated." : "");
  }
  if (!command.examples.empty()) {
    section += ".PP\nExamples:\n.RS\n.nf\n";
    for (const std::string& example : command.examples) {
      section += fmt::format("fieldlens {}\n", escaped(example));
    }
    section += ".fi\n.RE\n";
  }
  return section;
}

Result<ExitStatus> run(const Arguments& /*arguments*/) {
  // The first line tells man(1) the encoding.
  terminal::print_line(".\\\" -*- coding: UTF-8 -*-");
  terminal::print_line(
      fmt::format(R"(.TH FIELDLENS 1 "" "fieldlens {}" "User Commands")", version()));
  terminal::print(opening);
  for (const Subcommand* command : subcommands()) {
    terminal::print(section_of(*command));
  }
  terminal::print(closing);
  return ExitStatus::done;
}

}  // namespace
}  // namespace manual_command

const Subcommand& manual() {
  static const Subcommand command{
      "manual", "Print the manual page", {}, {"manual | man -l -"}, manual_command::run};
  return command;
}

}  // namespace fieldlens::commands
