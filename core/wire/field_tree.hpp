#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fieldlens/wire/bytes.hpp"
#include "fieldlens/wire/field_selection.hpp"

namespace fieldlens {

struct ByteRange {
  std::size_t offset = 0;
  std::size_t length = 0;
};

/// A field as it occurred in one frame.
struct FieldNode {
  const Field* field = nullptr;
  /// Nodes are kept in reading order; a node's children follow it, one level deeper.
  std::size_t depth = 0;
  std::uint64_t number = 0;
  /// The size of a number in bytes.
  std::size_t width = 0;
  /// The value of a bytes or text field.
  std::string content;
  /// Replace the field's own label and the value's usual display.
  std::string custom_label;
  std::string custom_text;
  /// Where the field lies; none for derived values and data reassembled from several frames.
  std::optional<ByteRange> range;

  std::string_view label() const { return custom_label.empty() ? field->label : custom_label; }
  /// The bare value, for scripts.
  std::string value() const;
  /// The value with its meaning, for people.
  std::string text() const;
};

/// The fields and one-line summary of a frame. Built only when someone asks to see that frame.
class FieldTree {
 public:
  /// The index of a node that is not wanted.
  static constexpr std::size_t left_out = SIZE_MAX;

  /// A selection leaves all other fields out. It must outlive the tree.
  explicit FieldTree(ByteView frame, const FieldSelection* selection = nullptr)
      : frame_(frame), selection_(selection) {}

  /// Empties the tree for another frame, and keeps its memory.
  void restart(ByteView frame);

  bool wants(const Field& field) const { return selection_ == nullptr || selection_->has(field); }
  bool wants_any(FieldList fields) const {
    return selection_ == nullptr || selection_->has_any(fields);
  }
  bool wants_summary() const { return selection_ == nullptr || selection_->has_summary(); }

  FieldNode& add_number(const Field& field, std::uint64_t number, std::size_t width, ByteView from);
  /// Adds some bits of the number that was added last, as its child.
  FieldNode& add_bits(const Field& field, std::uint64_t number);
  FieldNode& add_content(const Field& field, ByteView content, ByteView from);

  /// Makes further nodes children of a new one, until `close`. Returns its index.
  std::size_t open(const Field& field, ByteView from);
  void close(std::size_t index, ByteView from);
  FieldNode& node(std::size_t index) { return index == left_out ? discarded_ : nodes_[index]; }
  void describe(std::size_t index, fmt::string_view format, fmt::format_args arguments);

  void summarise(std::string_view phrase);
  void summarise(fmt::string_view format, fmt::format_args arguments);

  ByteView frame() const { return frame_; }
  const std::vector<FieldNode>& nodes() const { return nodes_; }
  const std::string& summary() const { return summary_; }

 private:
  /// The word that `add_bits` takes its bits from.
  struct Word {
    std::size_t depth = 0;
    std::size_t width = 0;
    ByteView from;
  };

  // Out of line, so that passing over a field that is not wanted costs next to nothing.
  [[gnu::noinline]] FieldNode& keep_number(const Field& field, std::uint64_t number);
  [[gnu::noinline]] FieldNode& keep_bits(const Field& field, std::uint64_t number);
  [[gnu::noinline]] FieldNode& add(const Field& field, ByteView from);
  std::optional<ByteRange> range_of(ByteView part) const;

  ByteView frame_;
  const FieldSelection* selection_;
  std::vector<FieldNode> nodes_;
  std::size_t depth_ = 0;
  std::optional<Word> last_number_;
  /// Takes what is written to a node that is left out.
  FieldNode discarded_;
  std::string summary_;
};

}  // namespace fieldlens
