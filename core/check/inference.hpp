#pragma once

#include "fieldlens/record/network_record.hpp"

namespace fieldlens {

/// A control or status word that was recognised in process data with no layout.
struct InferredWord {
  ChannelId channel = 0;
  /// In bytes.
  std::uint32_t offset = 0;
  ByteOrder order{};
  WordLog log;
  /// Set if a standard telegram's speed follows the word: whether that is non-zero.
  std::optional<WordLog> speed_is_set;
};

struct InferredDrive {
  const DriveProfile* profile = nullptr;
  /// Either is missing if it is not needed, or was not found.
  std::optional<InferredWord> status;
  std::optional<InferredWord> control;
  /// What the inference rests on, to continue "because".
  std::string reason;
};

/// Finds drive words in a device's channels that have no layout, by where they lie and how they
/// behave. A device yields one drive at most; unattributed data may hold several.
std::vector<InferredDrive> infer_drives(const DeviceRecord& device);

}  // namespace fieldlens
