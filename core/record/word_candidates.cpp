#include "fieldlens/record/word_candidates.hpp"

#include "fieldlens/profile/drive_profile.hpp"

namespace fieldlens {
namespace {

constexpr std::size_t word_size = 2;
constexpr std::size_t bytes_searched = 512;
/// Every profile keeps its state machine in the low byte, and "remote" in bit 9 or 10.
constexpr std::uint32_t state_machine_bits = 0x06EF;
/// A start-up changes a word in a few cycles in a row. A measurement does so all the time.
constexpr std::uint32_t most_changes_in_a_row = 12;
constexpr std::size_t most_candidate_runs = 4096;

}  // namespace

void WordCandidates::add(const ProcessData& cycle, Budget& budget) {
  if (cycles_++ == 0) {
    begin(cycle);
  }
  bool any_ruled_out = false;
  for (Followed& word : followed_) {
    if (word.candidate.offset + word_size > cycle.data.size()) {
      break;
    }
    const auto value = static_cast<std::uint16_t>(
        load(cycle.data.subspan(word.candidate.offset, word_size), conventions_.order));
    if (value != word.value || word.candidate.log.empty()) [[unlikely]] {
      note_change(word, value, cycle, budget);
      any_ruled_out = any_ruled_out || word.ruled_out;
    }
  }
  if (any_ruled_out) {
    std::erase_if(followed_, [](const Followed& word) { return word.ruled_out; });
  }
  if (conventions_.word_leads && cycle.data.size() >= 2 * word_size) {
    second_word_is_set_.add(cycle.at, cycle.data[2] != 0 || cycle.data[3] != 0 ? 1 : 0, budget);
  }
  previous_cycle_ = cycle.at;
}

void WordCandidates::begin(const ProcessData& cycle) {
  conventions_ = cycle.conventions;
  // Big-endian telegrams are made of whole words. Object mappings are packed.
  const std::uint32_t step = conventions_.order == ByteOrder::big ? word_size : 1;
  const std::size_t size = std::min(cycle.data.size(), bytes_searched);
  for (std::uint32_t offset = 0; offset + word_size <= size; offset += step) {
    followed_.push_back({.candidate = {.offset = offset}});
  }
}

void WordCandidates::note_change(Followed& word, std::uint16_t value, const ProcessData& cycle,
                                 Budget& budget) {
  WordLog& log = word.candidate.log;
  if (((value ^ word.value) & state_machine_bits) != 0) {
    word.changes_in_a_row = word.changed_in_cycle + 1 == cycles_ ? word.changes_in_a_row + 1 : 0;
    word.changed_in_cycle = cycles_;
  }
  word.value = value;
  // A leading word may be sent only when it changes.
  const bool leads = conventions_.word_leads && word.candidate.offset == 0;
  word.ruled_out = (!leads && word.changes_in_a_row > most_changes_in_a_row) ||
                   log.runs().size() == most_candidate_runs ||
                   (cycle.direction == Direction::input && value != 0 && !is_a_state(value));
  if (word.ruled_out) {
    budget.refund(log.runs().size());
    return;
  }
  log.extend_to(previous_cycle_);
  log.add(cycle.at, value, budget, state_machine_bits);
}

bool WordCandidates::is_a_state(std::uint16_t value) const {
  const auto fits = [&](const DriveProfile* profile) {
    return profile != nullptr && profile->state_of(value) != nullptr;
  };
  return std::any_of(conventions_.profiles.begin(), conventions_.profiles.end(),
                     [&](std::string_view id) { return fits(find_profile(id)); });
}

std::vector<WordCandidates::Candidate> WordCandidates::survivors() const {
  std::vector<Candidate> survivors;
  for (const Followed& word : followed_) {
    const std::vector<WordRun>& runs = word.candidate.log.runs();
    if (std::any_of(runs.begin(), runs.end(), [](const WordRun& run) { return run.value != 0; })) {
      survivors.push_back(word.candidate);
      survivors.back().log.extend_to(previous_cycle_);
    }
  }
  return survivors;
}

}  // namespace fieldlens
