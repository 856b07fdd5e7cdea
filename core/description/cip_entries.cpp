#include "fieldlens/description/cip_entries.hpp"

#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

/// Takes what follows an opening quote. Neighbouring texts are one.
void take_quoted(std::string_view& text, std::string& field) {
  while (!text.empty() && text.front() != '"' && text.front() != '\n') {
    const bool escaped = text.front() == '\\' && text.size() > 1;
    const char letter = text[escaped ? 1 : 0];
    field += escaped && (letter == 'n' || letter == 't') ? ' ' : letter;
    text.remove_prefix(escaped ? 2 : 1);
  }
  text.remove_prefix(text.empty() ? 0 : 1);
}

/// Takes the fields up to the semicolon, or up to the next section if that was forgotten.
CipEntry take_fields(std::string_view& text, Reading& reading) {
  CipEntry entry{{""}};
  std::size_t braces = 0;
  while (!text.empty() && !text.starts_with("\n[")) {
    const char letter = text.front();
    text.remove_prefix(1);
    std::string& field = entry.fields.back();
    if (letter == ';' || (letter == ',' && !reading.admit(entry.fields.size() % 8 == 0 ? 1 : 0))) {
      break;
    }
    if (letter == '$') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else if (letter == '"') {
      field.resize(field == "L" ? 0 : field.size());
      take_quoted(text, field);
    } else if (letter == ',' && braces == 0) {
      entry.fields.emplace_back();
    } else if (letter == '{' || letter == '}') {
      braces = letter == '{' ? braces + 1 : braces - std::min<std::size_t>(braces, 1);
    } else if (letter != ' ' && letter != '\t' && letter != '\n') {
      field += letter;
    }
  }
  return entry;
}

}  // namespace

CipEntries read_cip_entries(std::string_view text, Reading& reading) {
  CipEntries entries;
  std::string section;
  for (text = trimmed(text); !text.empty(); text = trimmed(text)) {
    const std::string_view head = text.substr(0, text.find_first_of("=$\n]", 1));
    const std::string_view stop = text.substr(head.size(), 1);
    if (head.starts_with('[') && stop == "]") {
      section = lowered(tidy(take_until(text, ']').substr(1)));
    } else if (stop == "=" && !head.starts_with('$') && reading.admit()) {
      const std::string key = section + '/' + lowered(trimmed(take_until(text, '=')));
      entries[key] = take_fields(text, reading);
    } else {
      take_until(text, '\n');
    }
  }
  return entries;
}

}  // namespace fieldlens::description
