#pragma once

#include "fieldlens/session/roster.hpp"

namespace fieldlens::session {

/// Collects what the events of one frame mean, to add it to the frame's tree below the bus's own
/// fields: named signals, decoded words, parameter accesses.
class Annotation {
 public:
  explicit Annotation(const Roster& roster) : roster_(roster) {}

  void add(const Roster::Device& device, const ProcessData& cycle, const Layout& layout);
  void add(const Roster::Device& device, const ParameterAccessed& access);
  void write_to(FieldTree& tree, FrameNumber frame) const;

 private:
  struct Value {
    const Signal* signal;
    std::optional<std::uint64_t> raw;
    Bytes content;
    /// Only its place is used: the data may have been a tracker's own copy.
    ByteView from;
  };
  struct Cycle {
    const Roster::Device* device;
    Direction direction;
    Origin origin;
    ByteView from;
    std::vector<Value> values;
  };

  void write_cycle(FieldTree& tree, const Cycle& cycle, FrameNumber frame) const;

  const Roster& roster_;
  std::vector<Cycle> cycles_;
  std::vector<std::pair<const Roster::Device*, ParameterAccessed>> accesses_;
};

}  // namespace fieldlens::session
