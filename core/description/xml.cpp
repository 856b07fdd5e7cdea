#include "fieldlens/description/xml.hpp"

#include <fmt/core.h>

#include <rapidxml/rapidxml.hpp>

#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

using Node = rapidxml::xml_node<char>;

constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_nodes = 3'000'000;
constexpr std::size_t nowhere = std::string_view::npos;

std::string_view local_name(const rapidxml::xml_base<char>& named) {
  const std::string_view name(named.name(), named.name_size());
  return name.substr(name.find(':') + 1);
}

Error error_at(std::string_view text, std::size_t offset, std::string_view what) {
  const std::string_view before = text.substr(0, offset);
  return {fmt::format("line {}: {}", std::count(before.begin(), before.end(), '\n') + 1, what)};
}

/// RapidXML recurses once for each level, and has no limits. This pass goes over the tags as it
/// will, counts them, and blanks out all but the root element, so that both see the same.
class Screening {
 public:
  explicit Screening(std::string_view text) : text_(text), kept_(text) {}

  Result<std::string> run() {
    for (std::size_t start = text_.find('<'); start != nowhere;) {
      const std::size_t end = pass(start);
      if (end == nowhere) {
        break;
      }
      if (depth_ > deepest_nesting) {
        return error_at(text_, start,
                        fmt::format("elements are nested more than {} deep", deepest_nesting));
      }
      if (nodes_ > most_nodes) {
        return error_at(text_, start,
                        fmt::format("there are more than {} elements and attributes", most_nodes));
      }
      if (depth_ == 0 && root_ != nowhere) {
        kept_.resize(end);
        blank(0, root_);
        return std::move(kept_);
      }
      start = text_.find('<', end);
    }
    return error_at(text_, text_.size(), "the XML ends too early; the file is incomplete");
  }

 private:
  /// Returns where the markup that starts here ends.
  std::size_t pass(std::size_t start) {
    const std::string_view rest = text_.substr(start);
    if (rest.starts_with("<![CDATA[")) {
      ++nodes_;
      return after("]]>", start + 9);
    }
    if (rest.starts_with("<!") || rest.starts_with("<?")) {
      const std::size_t end = end_of_remark(start);
      blank(start, end == nowhere ? start : end);
      return end;
    }
    if (rest.starts_with("</")) {
      depth_ -= depth_ > 0 ? 1 : 0;
      return after(">", start);
    }
    root_ = std::min(root_, start);
    const std::size_t end = end_of_tag(start);
    depth_ += end != nowhere && text_[end - 2] != '/' ? 1 : 0;
    return end;
  }

  std::size_t after(std::string_view mark, std::size_t from) const {
    const std::size_t found = text_.find(mark, from);
    return found == nowhere ? nowhere : found + mark.size();
  }

  /// A comment, a processing instruction or a DOCTYPE.
  std::size_t end_of_remark(std::size_t start) const {
    if (text_.substr(start).starts_with("<!--")) {
      return after("-->", start + 4);
    }
    if (text_[start + 1] == '?') {
      return after("?>", start + 2);
    }
    const std::size_t stop = text_.find_first_of("[>", start);
    return after(">", stop != nowhere && text_[stop] == '[' ? text_.find(']', stop) : stop);
  }

  std::size_t end_of_tag(std::size_t start) {
    std::size_t at = text_.find_first_of(" \t\n/>", start);
    for (++nodes_; (at = text_.find_first_of("\"'>", at)) != nowhere; ++nodes_) {
      if (text_[at] == '>') {
        return at + 1;
      }
      // To RapidXML, a quote that follows no "=" is part of a name.
      const bool opens_value = text_[text_.find_last_not_of(" \t\n", at - 1)] == '=';
      at = opens_value ? after(text_.substr(at, 1), at + 1) : at + 1;
    }
    return nowhere;
  }

  void blank(std::size_t start, std::size_t end) {
    kept_.replace(start, end - start, end - start, ' ');
  }

  std::string_view text_;
  std::string kept_;
  std::size_t root_ = nowhere;
  std::size_t depth_ = 0;
  std::size_t nodes_ = 0;
};

// NOLINTNEXTLINE(misc-no-recursion): the screening has limited the depth.
void gather(const Element& parent, std::string_view name, std::vector<Element>& found) {
  for (const Element& child : parent.children()) {
    if (same_word(child.name(), name)) {
      found.push_back(child);
    } else {
      gather(child, name, found);
    }
  }
}

}  // namespace

std::string_view Element::name() const {
  return node_ != nullptr ? local_name(*node_) : std::string_view();
}

std::string_view Element::text() const {
  const Node* content = node_ != nullptr ? node_->first_node() : nullptr;
  const Node* holder =
      content != nullptr && content->type() == rapidxml::node_cdata ? content : node_;
  return holder != nullptr ? trimmed({holder->value(), holder->value_size()}) : std::string_view();
}

std::string_view Element::attribute(std::string_view name) const {
  for (const auto* attribute = node_ != nullptr ? node_->first_attribute() : nullptr;
       attribute != nullptr; attribute = attribute->next_attribute()) {
    if (same_word(local_name(*attribute), name)) {
      return trimmed({attribute->value(), attribute->value_size()});
    }
  }
  return {};
}

Element Element::operator[](std::string_view name) const {
  const Node* child = node_ != nullptr ? node_->first_node() : nullptr;
  while (child != nullptr && !same_word(local_name(*child), name)) {
    child = child->next_sibling();
  }
  return Element(child);
}

std::vector<Element> Element::children(std::string_view name) const {
  std::vector<Element> found;
  for (const Node* child = node_ != nullptr ? node_->first_node() : nullptr; child != nullptr;
       child = child->next_sibling()) {
    if (child->type() == rapidxml::node_element &&
        (name.empty() || same_word(local_name(*child), name))) {
      found.emplace_back(child);
    }
  }
  return found;
}

std::vector<Element> Element::descendants(std::string_view name) const {
  std::vector<Element> found;
  gather(*this, name, found);
  return found;
}

Element Element::find(std::string_view name) const {
  const std::vector<Element> found = descendants(name);
  return found.empty() ? Element() : found.front();
}

struct XmlDocument::Tree {
  /// The elements point into it.
  std::string text;
  rapidxml::xml_document<char> document;
};

Result<XmlDocument> XmlDocument::parse(std::string_view text) {
  Result<std::string> screened = Screening(text).run();
  if (!screened) {
    return screened.error();
  }
  XmlDocument xml;
  xml.tree_ = std::make_shared<Tree>();
  Tree& tree = *xml.tree_;
  tree.text = std::move(*screened);
  try {
    tree.document
        .parse<rapidxml::parse_no_string_terminators | rapidxml::parse_validate_closing_tags>(
            tree.text.data());
  } catch (const rapidxml::parse_error& error) {
    const auto offset = static_cast<std::size_t>(error.where<char>() - tree.text.data());
    return error_at(text, offset, fmt::format("the XML is damaged: {}", error.what()));
  }
  return xml;
}

Element XmlDocument::root() const {
  return Element(tree_->document.first_node());
}

}  // namespace fieldlens::description
