#pragma once

#include "fieldlens/bus/profibus/tracker/exchange.hpp"
#include "fieldlens/bus/profibus/tracker/mismatch.hpp"
#include "fieldlens/bus/profibus/tracker/telegram_guess.hpp"

namespace fieldlens::profibus {

/// A slave's Data_Exchange: which telegram it is, and each cycle's data.
class Cyclic {
 public:
  void configure(std::shared_ptr<const SeenConfiguration> configured, const Exchange& exchange);

  /// Announces the layouts anew, after the slave's type, profile or mapping has changed.
  void lay_out(const Exchange& exchange);

  /// Reads one direction's data. Empty outputs stand for themselves, whatever the configuration.
  void exchange_data(Reader& in, Direction direction, std::string_view ignored_because,
                     const Exchange& exchange);

  bool has_data(Direction direction) const {
    return sides_[static_cast<std::size_t>(direction)].size != 0;
  }

 private:
  struct Side {
    /// In bytes; 0 until known.
    std::size_t size = 0;
    bool has_pkw = false;
    std::shared_ptr<const Layout> layout;
  };

  /// Returns whether the data has the size that it should.
  bool follow_size(Direction direction, ByteView data, const Exchange& exchange);
  void guess(Direction direction, ByteView data, const Exchange& exchange);
  void lay_out(Direction direction, const Exchange& exchange);
  /// None while it is open whether a PKW part leads.
  std::optional<profidrive::Telegram> telegram(Direction direction) const;

  std::shared_ptr<const SeenConfiguration> configured_;
  /// By `Direction`.
  std::array<Side, 2> sides_;
  TelegramGuess guess_;
  /// How much the guess must show; none while no guess is needed.
  std::optional<TelegramGuess::Support> guessing_;
  std::optional<bool> guessed_pkw_;
};

FieldList cyclic_fields();

}  // namespace fieldlens::profibus
