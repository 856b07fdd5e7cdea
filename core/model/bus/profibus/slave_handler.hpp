#pragma once

#include "fieldlens/model/bus/pi/drive_client.hpp"
#include "fieldlens/model/bus/profibus/telegrams.hpp"

namespace fieldlens::model::profibus {

struct Request {
  /// None for Data_Exchange.
  std::optional<std::uint8_t> sap;
  Bytes data;
};

/// What a master does with one slave, above the data link layer.
class SlaveHandler {
 public:
  SlaveHandler(const Slave& slave, Duration watchdog);

  dp::Address address() const { return address_; }

  /// The next step of the start-up, or Data_Exchange.
  Request cyclic_request(Duration now, bool is_clear);
  /// A DP-V1 request, or a poll for its answer.
  std::optional<Request> acyclic_request(Duration now);

  void take_answer(const Request& request, const dp::Telegram& answer, Duration now);
  /// The slave did not answer, or no longer serves this master.
  void lose();

 private:
  enum class Step : std::uint8_t {
    find,
    set_parameters,
    check_configuration,
    await_readiness,
    /// After a Cfg_Fault, to show what the slave would take.
    get_configuration,
    exchange,
    fetch_diagnosis,
  };

  Bytes parameters() const;
  Bytes configuration() const;
  void take_diagnosis(Reader in);
  void take_inputs(const dp::Telegram& answer);
  void take_acyclic(Reader in, Duration now);

  const Device* device_;
  dp::Address address_;
  std::string fault_;
  Duration watchdog_;
  pi::DriveClient drive_;
  Step step_ = Step::find;
  bool is_polling_ = false;
};

}  // namespace fieldlens::model::profibus
