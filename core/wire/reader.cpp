#include "fieldlens/wire/reader.hpp"

namespace fieldlens {

void Reader::fail(const Field& field, std::string_view reason) {
  if (ok_ && dissection_ != nullptr && !dissection_->malformation) {
    dissection_->malformation = Malformation{&field, reason};
  }
  ok_ = false;
  rest_ = {};
}

}  // namespace fieldlens
