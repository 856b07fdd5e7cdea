#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fieldlens/wire/result.hpp"

namespace fieldlens::catalog {

class Node;

/// A JSON text. It fails sticky: the first problem is kept, and reading goes on with empty values.
class Document {
 public:
  /// The text and the problem must outlive the document.
  Document(std::string_view name, std::string_view text, std::optional<Error>& problem);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document();

  Node root() const;
  bool failed() const { return problem_->has_value(); }
  void fail(const nlohmann::json* place, std::string_view message) const;

 private:
  std::string name_;
  std::string_view text_;
  std::optional<Error>* problem_;
  std::unique_ptr<nlohmann::json> root_;
};

/// A value in a document, or a member that is absent. An absent one reads as empty.
class Node {
 public:
  Node(const Document& document, const nlohmann::json* value)
      : document_(&document), value_(value) {}

  explicit operator bool() const { return value_ != nullptr; }
  bool failed() const { return document_->failed(); }
  void fail(std::string_view message) const { document_->fail(value_, message); }

  /// Checks that this is an object with no other keys than those listed, and "note".
  void allow(std::span<const std::string_view> keys,
             std::initializer_list<std::string_view> further_keys = {}) const;
  void allow(std::initializer_list<std::string_view> keys) const { allow({}, keys); }

  Node operator[](std::string_view key) const;
  Node require(std::string_view key) const;

  std::vector<Node> items() const;
  std::vector<std::pair<std::string, Node>> members() const;
  /// Of an object whose keys are numbers.
  std::vector<std::pair<std::uint32_t, Node>> numbered_members() const;

  bool is_text() const;
  std::string text() const;
  bool flag(bool otherwise = false) const;
  std::optional<double> real() const;
  /// A JSON number, or a text such as "0x6040".
  std::optional<std::int64_t> integer(std::int64_t least, std::int64_t most) const;
  std::optional<std::uint32_t> number(std::uint32_t least = 0,
                                      std::uint32_t most = UINT32_MAX) const;

  /// The position of the text among `names`.
  std::optional<std::size_t> position_in(std::span<const std::string_view> names) const;

  /// `names` are those of the enumerators, in their order. The first is the default.
  template <class Enum>
  Enum choice(std::initializer_list<std::string_view> names) const {
    return static_cast<Enum>(position_in({names.begin(), names.size()}).value_or(0));
  }

 private:
  bool expect(bool fulfilled, std::string_view what) const;

  const Document* document_;
  const nlohmann::json* value_;
};

}  // namespace fieldlens::catalog
