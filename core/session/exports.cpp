#include "fieldlens/session/exports.hpp"

#include <fmt/core.h>

#include "fieldlens/session/csv.hpp"
#include "fieldlens/session/values.hpp"

namespace fieldlens {

void Excerpt::on_frame(const DecodedFrame& frame) {
  if (frame.bus != nullptr || !cut_.fieldbus_only) {
    writer_.write(frame.frame);
  }
}

void Excerpt::on_interface(std::uint32_t interface, std::string_view name) {
  writer_.on_interface(interface, name);
}

CsvExport::CsvExport(Table table, bool timed, PcapngWriter::Receiver receive)
    : table_(table), timed_(timed), receive_(std::move(receive)) {
  write_line(table == Table::signals ? signals_csv_heading
                                     : "frame,time_s,device,op,address,name,value,text,error");
}

void CsvExport::on_signal(const SignalChange& change) {
  write_line(to_csv(change, timed_));
}

void CsvExport::on_parameter(std::string_view device, const ParameterAccessed& access) {
  if (table_ != Table::parameters) {
    return;
  }
  const std::optional<double> number = as_number(access.value);
  const std::optional<Code> error = failure_of(access);
  write_line(fmt::format("{},{},{},{},{},{},{},{},{}", access.at.frame,
                         timed_ ? fmt::format("{:.6f}", seconds(access.at.time)) : "",
                         csv_cell(device), to_string(access.operation), csv_cell(access.address),
                         csv_cell(access.name), number ? number_text(*number) : "",
                         csv_cell(value_text(access)), error ? csv_cell(error->described()) : ""));
}

void CsvExport::write_line(std::string_view line) {
  receive_(as_bytes(line));
  receive_(as_bytes("\n"));
}

}  // namespace fieldlens
