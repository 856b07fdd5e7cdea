#include "fieldlens/bus/ethercat/codec/sii.hpp"

#include "fieldlens/wire/reader.hpp"
#include "fieldlens/wire/text.hpp"

namespace fieldlens::ethercat {
namespace {

constexpr std::size_t most_sii_words = 8192;
/// The size of a PDO's header, and of each of its entries.
constexpr std::size_t pdo_record_words = 4;

SiiEntry read_sii_entry(Reader& in) {
  SiiEntry entry{.mapped = {.object = {in.le16(), in.u8()}}, .name = in.u8(), .data_type = in.u8()};
  entry.mapped.bits = in.u8();
  in.skip(2);
  return entry;
}

}  // namespace

void SiiImage::store(std::size_t word, ByteView data) {
  const std::size_t end = word + data.size() / 2;
  if (end > most_sii_words) {
    return;
  }
  if (end > known_words_.size()) {
    known_words_.resize(end);
    bytes_.resize(2 * end);
  }
  std::copy_n(data.begin(), 2 * (end - word), bytes_.data() + 2 * word);
  for (; word < end; ++word) {
    known_words_[word] = true;
  }
}

ByteView SiiImage::known(Span span) const {
  std::size_t end = span.word;
  while (end < std::min(span.end, known_words_.size()) && known_words_[end]) {
    ++end;
  }
  return slice(bytes_, 2 * span.word, 2 * (end - span.word));
}

std::optional<std::uint32_t> SiiImage::number(std::size_t word, std::size_t words) const {
  const ByteView bytes = known({word, word + words});
  if (bytes.size() < 2 * words) {
    return std::nullopt;
  }
  return static_cast<std::uint32_t>(load(bytes, ByteOrder::little));
}

std::optional<SiiImage::Span> SiiImage::find(SiiCategory type, std::size_t word) const {
  while (const std::optional<std::uint32_t> header = number(word, 2)) {
    const auto found = static_cast<SiiCategory>(*header & 0xFFFF);
    const Span content{word + 2, word + 2 + (*header >> 16)};
    if (found == type) {
      return content;
    }
    if (found == SiiCategory::end) {
      break;
    }
    word = content.end;
  }
  return std::nullopt;
}

std::string SiiImage::text(std::uint8_t number) const {
  const std::optional<Span> strings = find(SiiCategory::strings);
  if (!strings) {
    return {};
  }
  // A master may skip over the strings it does not want, so only their lengths need be known.
  const auto bytes_at = [&](std::size_t offset, std::size_t size) {
    const std::size_t end = std::min(strings->end, strings->word + (offset + size + 1) / 2);
    return slice(known({strings->word + offset / 2, end}), offset % 2, size);
  };
  const ByteView count = bytes_at(0, 1);
  if (number == 0 || count.empty() || number > count[0]) {
    return {};
  }
  std::size_t offset = 1;
  for (ByteView length = bytes_at(offset, 1); !length.empty(); length = bytes_at(offset, 1)) {
    if (--number == 0) {
      const ByteView found = bytes_at(offset + 1, length[0]);
      return found.size() == length[0] ? printable(as_text(found)) : "";
    }
    offset += 1 + length[0];
  }
  return {};
}

std::string SiiImage::device_name() const {
  constexpr std::size_t order_code_offset = 2;
  const ByteView general = known(find(SiiCategory::general).value_or(Span{}));
  // By custom the order code is the first string, and some masters rely on it.
  return text(general.size() > order_code_offset ? general[order_code_offset] : 1);
}

bool SiiImage::read_pdos(Span category, std::vector<SiiPdo>& pdos) const {
  for (std::size_t word = category.word; word + pdo_record_words <= category.end;) {
    Reader header(known({word, word + pdo_record_words}));
    SiiPdo pdo{.index = header.le16()};
    const std::size_t count = header.u8();
    pdo.sync_manager = header.u8();
    if (!header.ok()) {
      return false;
    }
    header.skip(1);
    pdo.name = header.u8();

    const Span content{word + pdo_record_words, word + pdo_record_words * (1 + count)};
    Reader in(known(content));
    std::vector<SiiEntry> entries(count);
    for (SiiEntry& entry : entries) {
      entry = read_sii_entry(in);
    }
    if (in.ok()) {
      pdo.entries = std::move(entries);
    }
    pdos.push_back(std::move(pdo));
    word = content.end;
  }
  return true;
}

std::optional<std::vector<SiiPdo>> SiiImage::pdos(Direction direction) const {
  const SiiCategory type =
      direction == Direction::output ? SiiCategory::rx_pdos : SiiCategory::tx_pdos;
  std::vector<SiiPdo> found;
  for (std::optional<Span> category = find(type); category; category = find(type, category->end)) {
    if (!read_pdos(*category, found)) {
      return std::nullopt;
    }
  }
  return found.empty() ? std::nullopt : std::optional(std::move(found));
}

}  // namespace fieldlens::ethercat
