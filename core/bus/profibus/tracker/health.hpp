#pragma once

#include "fieldlens/bus/profibus/codec/diagnosis.hpp"
#include "fieldlens/bus/profibus/tracker/exchange.hpp"

namespace fieldlens::profibus {

/// What a slave's diagnosis says about the slave itself. A master fetches the same diagnosis again
/// and again, so only changes are reported.
class Health {
 public:
  void diagnosed(const Diagnosis& diagnosis, const std::vector<DiagnosisEntry>& entries,
                 const Exchange& exchange);
  void finish(const Exchange& exchange) const;

 private:
  /// A run of diagnoses in which the slave says it has no valid data.
  struct Hold {
    Moment first;
    Moment last;
    std::uint64_t count = 0;
    /// The last of them has extended diagnosis, in which nothing is wrong.
    bool all_clear = false;
  };

  void follow_ident(std::uint16_t ident_number, const Exchange& exchange);
  void follow_entries(bool fault, const std::vector<DiagnosisEntry>& entries,
                      const Exchange& exchange);
  Finding held_back(std::optional<Moment> released) const;

  std::optional<std::uint16_t> ident_number_;
  std::optional<std::uint16_t> former_ident_number_;
  Moment ident_at_;
  bool faulty_ = false;
  std::string reported_;
  Hold hold_;
};

}  // namespace fieldlens::profibus
