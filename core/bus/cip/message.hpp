#pragma once

#include <vector>

#include "fieldlens/bus/cip/names.hpp"
#include "fieldlens/bus/cip/path.hpp"
#include "fieldlens/bus/cip/status.hpp"

// Explicit messages: a service asked of an object, and the answer (CIP volume 1, chapter 2).

namespace fieldlens::cip {

/// Owns its data, because a response can only be read with its request at hand.
struct Request {
  std::uint8_t service = 0;
  Path path;
  /// Empty where `embedded` holds what the data says.
  Bytes data;
  /// What a Multiple Service Packet or an Unconnected Send carries.
  std::vector<Request> embedded;

  bool is(std::uint32_t class_id, std::uint8_t code) const {
    return service == code && path.class_id == class_id && path.symbol.empty();
  }
  bool opens_connection() const {
    return is(object::connection_manager, service::forward_open) ||
           is(object::connection_manager, service::large_forward_open);
  }
  /// The request inside an Unconnected Send, which is the one that is answered; else this one.
  const Request& delivered() const;
  /// Whether a response of that service can be to this request.
  bool is_answered_by(std::uint8_t code) const {
    return code == service || code == delivered().service;
  }
  /// Makes this and every embedded request one for the module that `route` leads to.
  void route_through(const std::string& route);

  /// "Get Attribute Single Identity/1/7".
  std::string text() const;
};

struct Response {
  std::uint8_t service = 0;
  Status status;
  ByteView data;
  /// The answers in a Multiple Service Packet.
  std::vector<Response> embedded;

  /// "Get Attribute Single Identity/1/7: success". `asked` is null if the request was not seen.
  std::string text(const Request* asked) const;
};

/// Reads a request in the Message Router's format.
Request read_request(Reader& in);

/// Reads a response in the Message Router's format. `asked` is null if the request was not seen.
Response read_response(Reader& in, const Request* asked);

// For DeviceNet, which has headers of its own before the same data.
void read_request_data(Reader& in, Request& request);
void read_response_data(Reader& in, const Request* asked, Response& response);

/// Calls `visit(request, response)` for each service, taking them out of their wrappers.
template <class Visit>
void for_each_exchange(const Request& asked, const Response& response, const Visit& visit) {
  const Request& request = asked.delivered();
  if (response.embedded.empty()) {
    visit(request, response);
  } else if (response.embedded.size() == request.embedded.size()) {
    for (std::size_t i = 0; i < request.embedded.size(); ++i) {
      for_each_exchange(request.embedded[i], response.embedded[i], visit);
    }
  }
}

}  // namespace fieldlens::cip
