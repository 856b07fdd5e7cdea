#pragma once

#include "fieldlens/bus/ethercat/tracker/route.hpp"

namespace fieldlens::ethercat {

/// Follows the working counter of one cyclic datagram, and reports when it falls short.
class CounterWatch {
 public:
  /// The master changed a state or the mapping, so earlier counts say nothing about the next.
  void forget_usual() {
    usual_ = 0;
    ++changes_;
  }

  /// `steady` is false while the master may be stopping slaves. Returns the expected count.
  std::uint32_t take(const Datagram& datagram, const Route& route, bool steady, Segment& segment,
                     const Scene& scene);

  /// Whether `take` would learn nothing from this count, but that it is still full.
  bool is_used_to(std::uint32_t count, const Route& route, bool steady) const {
    return short_cycles_ == 0 && count > 0 && count >= route.expected_counter &&
           usual_ == (steady ? count : 0);
  }
  /// Goes up whenever the answer to that may have changed.
  std::uint64_t changes() const { return changes_; }
  /// Stands in for `take` with a count that it is used to.
  void confirm(Moment at) { last_full_ = at; }

 private:
  void report(const Datagram& datagram, const Route& route, bool lasting, Segment& segment,
              const Scene& scene) const;

  /// The highest count seen, which stands in where the set-up was not captured.
  std::uint32_t usual_ = 0;
  std::uint64_t changes_ = 0;
  std::optional<Moment> last_full_;
  // The present shortfall.
  std::uint64_t short_cycles_ = 0;
  Moment first_short_;
  std::uint32_t first_count_ = 0;
  std::uint32_t first_expected_ = 0;
};

}  // namespace fieldlens::ethercat
