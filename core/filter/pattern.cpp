#include "fieldlens/filter/pattern.hpp"

#include <array>
#include <charconv>
#include <utility>

namespace fieldlens::filter {
namespace {

using ByteSet = Pattern::ByteSet;
using Step = Pattern::Step;
using Steps = std::vector<Step>;

constexpr std::size_t most_steps = 1000;
constexpr std::size_t deepest_group = 16;

ByteSet bytes_from(std::size_t first, std::size_t last) {
  ByteSet set;
  for (std::size_t byte = first; byte <= last; ++byte) {
    set.set(byte);
  }
  return set;
}

ByteSet only(char character) {
  return ByteSet().set(static_cast<std::uint8_t>(character));
}

std::size_t lowest_of(const ByteSet& set) {
  std::size_t byte = 0;
  while (byte + 1 < set.size() && !set[byte]) {
    ++byte;
  }
  return byte;
}

int length_of(const Steps& steps) {
  return static_cast<int>(steps.size());
}

class PatternCompiler {
 public:
  explicit PatternCompiler(std::string_view source) : rest_(source) {}

  Result<Steps> compile() {
    keeps_case_ = !accept("(?i)") && accept("(?-i)");
    Steps steps = alternatives(0);
    if (!rest_.empty()) {
      fail("closes a group that it never opened");
    }
    if (!error_.empty()) {
      return Error{std::string(error_)};
    }
    return steps;
  }

 private:
  bool accept(std::string_view text) {
    const bool found = rest_.starts_with(text);
    rest_.remove_prefix(found ? text.size() : 0);
    return found;
  }

  char take() {
    if (rest_.empty()) {
      fail("ends too soon");
      return 0;
    }
    return std::exchange(rest_, rest_.substr(1))[0];
  }

  std::optional<std::size_t> take_number(int base, std::size_t most_digits) {
    const std::string_view digits = rest_.substr(0, most_digits);
    std::size_t value = 0;
    const std::from_chars_result read =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    rest_.remove_prefix(static_cast<std::size_t>(read.ptr - digits.data()));
    return read.ec == std::errc{} ? std::optional(value) : std::nullopt;
  }

  void fail(std::string_view reason) {
    error_ = error_.empty() ? reason : error_;
    rest_ = {};
  }

  void extend(Steps& steps, const Steps& more) {
    if (steps.size() + more.size() > most_steps) {
      fail("is too large");
    } else {
      steps.insert(steps.end(), more.begin(), more.end());
    }
  }

  Steps alternatives(std::size_t depth) {
    Steps steps = sequence(depth);
    while (accept("|")) {
      const Steps other = sequence(depth);
      steps.insert(steps.begin(), {Step::Kind::fork, length_of(steps) + 2});
      steps.push_back({Step::Kind::jump, length_of(other) + 1});
      extend(steps, other);
    }
    return steps;
  }

  Steps sequence(std::size_t depth) {
    Steps steps;
    while (!rest_.empty() && rest_[0] != '|' && rest_[0] != ')') {
      extend(steps, with_count(atom(depth)));
    }
    return steps;
  }

  Steps with_count(const Steps& part) {
    std::size_t least = 0;
    std::optional<std::size_t> most;
    if (accept("{")) {
      const std::optional<std::size_t> first = take_number(10, 4);
      least = first.value_or(0);
      most = accept(",") ? take_number(10, 4) : first;
      if (!first || !accept("}") || most.value_or(least) < least) {
        fail("has a count that is not {n}, {n,} or {n,m}");
      }
    } else if (accept("+")) {
      least = 1;
    } else if (accept("?")) {
      most = 1;
    } else if (!accept("*")) {
      return part;
    }
    // Laziness changes what is matched, not whether.
    accept("?");
    return repeated(part, least, most);
  }

  Steps repeated(const Steps& part, std::size_t least, std::optional<std::size_t> most) {
    Steps steps;
    for (std::size_t i = 0; i < most.value_or(least + 1) && error_.empty(); ++i) {
      if (i >= least) {
        steps.push_back({Step::Kind::fork, length_of(part) + (most ? 1 : 2)});
      }
      extend(steps, part);
    }
    if (!most) {
      steps.push_back({Step::Kind::jump, -length_of(part) - 1});
    }
    return steps;
  }

  Steps atom(std::size_t depth) {
    const char character = take();
    switch (character) {
      case '(':
        return group(depth + 1);
      case '^':
        return {{Step::Kind::text_start}};
      case '$':
        return {{Step::Kind::text_end}};
      case '.':
        return {{Step::Kind::byte, 0, ~only('\n')}};
      case '[':
        return {{Step::Kind::byte, 0, bracket()}};
      case '*':
      case '+':
      case '?':
        fail("repeats nothing, or uses a form of group that is not supported");
        return {};
      default:
        return {{Step::Kind::byte, 0, folded(character == '\\' ? escape() : only(character))}};
    }
  }

  Steps group(std::size_t depth) {
    if (depth > deepest_group) {
      fail("nests too deeply");
    }
    accept("?:");
    Steps steps = alternatives(depth);
    if (!accept(")")) {
      fail("leaves a group open");
    }
    return steps;
  }

  ByteSet bracket() {
    const auto member = [&] { return accept("\\") ? escape() : only(take()); };
    const bool inverted = accept("^");
    ByteSet set;
    do {
      if (rest_.starts_with("[:")) {
        fail("uses a POSIX class, which is not supported");
      }
      const ByteSet first = member();
      const bool is_range = first.count() == 1 && !rest_.starts_with("-]") && accept("-");
      set |= is_range ? bytes_from(lowest_of(first), lowest_of(member())) : first;
    } while (error_.empty() && !accept("]"));
    return inverted ? ~folded(set) : folded(set);
  }

  ByteSet escape() {
    const char letter = take();
    const ByteSet digits = bytes_from('0', '9');
    const ByteSet letters = bytes_from('a', 'z') | bytes_from('A', 'Z');
    const std::array classes{digits, digits | letters | only('_'),
                             bytes_from('\t', '\r') | only(' ')};
    if (const std::size_t place = std::string_view("dwsDWS").find(letter); place < 6) {
      return place < 3 ? classes[place] : ~classes[place - 3];
    }
    if (const std::size_t place = std::string_view("nrt").find(letter); place < 3) {
      return only("\n\r\t"[place]);
    }
    if (letter == 'x') {
      return only(static_cast<char>(take_number(16, 2).value_or(0)));
    }
    if ((only(letter) & (digits | letters)).any()) {
      fail("uses an escape that is not supported");
    }
    return only(letter);
  }

  ByteSet folded(const ByteSet& set) const {
    constexpr std::size_t case_distance = 'a' - 'A';
    return keeps_case_ ? set
                       : set | (set & bytes_from('a', 'z')) >> case_distance |
                             (set & bytes_from('A', 'Z')) << case_distance;
  }

  std::string_view rest_;
  std::string_view error_;
  bool keeps_case_ = false;
};

}  // namespace

Result<Pattern> Pattern::compile(std::string_view source) {
  Result<Steps> steps = PatternCompiler(source).compile();
  if (!steps) {
    return steps.error();
  }
  Pattern pattern;
  pattern.steps_ = std::move(*steps);
  return pattern;
}

bool Pattern::found_in(std::string_view text) const {
  std::vector<std::size_t> visited_at(steps_.size(), SIZE_MAX);
  std::vector<std::size_t> live;
  std::vector<std::size_t> advanced;
  for (std::size_t place = 0; place <= text.size(); ++place) {
    live.push_back(0);
    while (!live.empty()) {
      const std::size_t index = live.back();
      live.pop_back();
      if (index == steps_.size()) {
        return true;
      }
      if (std::exchange(visited_at[index], place) == place) {
        continue;
      }
      const Step& step = steps_[index];
      if (step.kind == Step::Kind::fork || step.kind == Step::Kind::jump) {
        live.push_back(index + step.distance);
      }
      if (step.kind == Step::Kind::fork || (step.kind == Step::Kind::text_start && place == 0) ||
          (step.kind == Step::Kind::text_end && place == text.size())) {
        live.push_back(index + 1);
      }
      if (place < text.size() && step.accepted[static_cast<std::uint8_t>(text[place])]) {
        advanced.push_back(index + 1);
      }
    }
    live.swap(advanced);
  }
  return false;
}

}  // namespace fieldlens::filter
