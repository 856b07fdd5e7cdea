#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "fieldlens/wire/result.hpp"

namespace rapidxml {
template <class Character>
class xml_node;
}

namespace fieldlens::description {

/// An XML element, or the lack of one, which has no children and no text. Names are compared
/// without their namespace prefix and their case.
class Element {
 public:
  Element() = default;
  explicit Element(const rapidxml::xml_node<char>* node) : node_(node) {}

  explicit operator bool() const { return node_ != nullptr; }
  std::string_view name() const;
  std::string_view text() const;
  /// Empty if there is none.
  std::string_view attribute(std::string_view name) const;

  /// The first child of that name.
  Element operator[](std::string_view name) const;
  /// All of them if no name is given.
  std::vector<Element> children(std::string_view name = {}) const;
  /// The outermost elements of that name below this one, in the file's order.
  std::vector<Element> descendants(std::string_view name) const;
  Element find(std::string_view name) const;

 private:
  const rapidxml::xml_node<char>* node_ = nullptr;
};

/// Owns the elements of one file. A DOCTYPE is passed over, so no entity is fetched or expanded.
class XmlDocument {
 public:
  /// Text around the root element is passed over too. An error names the line.
  static Result<XmlDocument> parse(std::string_view text);

  Element root() const;

 private:
  struct Tree;
  std::shared_ptr<Tree> tree_;
};

}  // namespace fieldlens::description
