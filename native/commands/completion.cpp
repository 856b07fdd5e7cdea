#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "fieldlens/catalog/catalog.hpp"
#include "fieldlens/model/simulation/simulation.hpp"
#include "fieldlens/session/buses.hpp"
#include "fieldlens/wire/text.hpp"
#include "subcommand.hpp"
#include "terminal/output.hpp"

namespace fieldlens::commands {
namespace completion_command {
namespace {

using Words = std::set<std::string>;

Words split(const std::string& text, char separator) {
  Words words;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    words.insert(text.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

std::string joined(const Words& words, std::string_view separator = " ") {
  std::string text;
  for (const std::string& word : words) {
    text += fmt::format("{}{}", text.empty() ? "" : separator, word);
  }
  return text;
}

/// Each character of `special` gets `escape` before it.
std::string escaped(std::string_view text, std::string_view special, std::string_view escape) {
  std::string result;
  for (const char character : text) {
    result += special.find(character) == std::string_view::npos ? "" : escape;
    result += character;
  }
  return result;
}

/// As one word, in all three shells.
std::string shell_word(std::string_view text) {
  return "'" + escaped(text, "'", "'\\'") + "'";
}

/// The values that an option or operand is known to take, by its key.
const std::map<std::string, Words>& known_values() {
  static const std::map<std::string, Words> values = [] {
    std::map<std::string, Words> found{{"SHELL", {"bash", "fish", "zsh"}}};
    for (const Bus* bus : buses()) {
      found["--bus"].emplace(bus->id);
    }
    const Catalog catalog;
    for (const model::ModelOnBus& pair : model::simulated_models(catalog)) {
      found["--model"].insert(pair.model);
      for (const std::string_view fault : pair.faults) {
        found["--fault"].emplace(fault);
      }
    }
    return found;
  }();
  return values;
}

/// What may be typed as an option's value, or as an operand.
struct Value {
  Words choices;
  bool is_file = false;
};

Value value_of(const Option& option) {
  if (const auto known = known_values().find(option.key()); known != known_values().end()) {
    return {known->second};
  }
  const std::string& hint = option.value_hint;
  if (hint.find('|') != std::string::npos &&
      std::none_of(hint.begin(), hint.end(), [](char c) { return c >= 'A' && c <= 'Z'; })) {
    return {split(hint, '|')};
  }
  return {.is_file = option.is_operand() || hint == "FILE" || hint == "FOLDER" || hint == "PATH" ||
                     hint == "CAPTURE" || hint == "DEVICE"};
}

bool takes_value(const Option& option) {
  return option.is_operand() || !option.value_hint.empty();
}

std::string bash_offer(const Value& value) {
  return value.is_file ? "compopt -o default 2>/dev/null"
                       : "words=" + shell_word(joined(value.choices));
}

std::string bash_case(const Subcommand& command) {
  Words flags{"--help"};
  Value operand;
  std::string after_option;
  for (const Option& option : command.options) {
    if (option.is_operand()) {
      operand = value_of(option);
      continue;
    }
    const Words names = split(option.names, ',');
    flags.insert(names.begin(), names.end());
    if (takes_value(option)) {
      after_option +=
          fmt::format("        {}) {} ;;\n", joined(names, " | "), bash_offer(value_of(option)));
    }
  }
  return fmt::format(R"(    {})
      case $previous in
{}        *) if [[ $current == -* ]]; then words={}; else {}; fi ;;
      esac ;;
)",
                     command.name, after_option, shell_word(joined(flags)), bash_offer(operand));
}

std::string for_bash() {
  Words first{"--help", "--version"};
  std::string cases;
  for (const Subcommand* command : subcommands()) {
    first.insert(command->name);
    cases += bash_case(*command);
  }
  return fmt::format(R"script(_fieldlens() {{
  local current=$2 previous=$3 command=${{COMP_WORDS[1]}} words=
  ((COMP_CWORD > 1)) || command=
  case $command in
    '') words={} ;;
{}  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -F _fieldlens fieldlens
)script",
                     shell_word(joined(first)), cases);
}

/// Specifications for `_arguments`, one for each of the option's names.
std::string zsh_specifications(const Option& option) {
  const Value value = value_of(option);
  const std::string choices = value.choices.empty() ? " " : "(" + joined(value.choices) + ")";
  const std::string argument = fmt::format(
      ":{}:{}", escaped(option.is_operand() ? option.names : option.value_hint, ":", "\\"),
      value.is_file ? "_files" : choices);
  const std::string repeat = option.repeatable ? "*" : "";
  if (option.is_operand()) {
    return " \\\n      " + shell_word(repeat + argument);
  }
  std::string specifications;
  for (const std::string& name : split(option.names, ',')) {
    specifications += " \\\n      " + shell_word(fmt::format("{}{}[{}]{}", repeat, name,
                                                             escaped(option.help, "[]:\\", "\\"),
                                                             takes_value(option) ? argument : ""));
  }
  return specifications;
}

std::string for_zsh() {
  std::string summaries;
  std::string cases;
  for (const Subcommand* command : subcommands()) {
    summaries += fmt::format("    {}\n", shell_word(command->name + ":" + command->summary));
    cases += fmt::format("    {}) _arguments --help", command->name);
    for (const Option& option : command->options) {
      cases += zsh_specifications(option);
    }
    cases += " ;;\n";
  }
  return fmt::format(R"(#compdef fieldlens
_fieldlens() {{
  local -a summaries=(
{}  )
  if ((CURRENT == 2)); then
    _describe command summaries
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac
}}
if [[ $funcstack[1] == _fieldlens ]]; then _fieldlens; else compdef _fieldlens fieldlens; fi
)",
                     summaries, cases);
}

std::string fish_switches(const Option& option) {
  std::string switches;
  for (const std::string& name : option.is_operand() ? Words() : split(option.names, ',')) {
    switches += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
  }
  if (takes_value(option)) {
    const Value value = value_of(option);
    switches += option.is_operand() ? "" : " -r";
    switches += value.is_file ? " -F" : " -f -a " + shell_word(joined(value.choices));
  }
  return switches + " -d " + shell_word(option.help);
}

std::string for_fish() {
  std::string script = "complete -c fieldlens -f\n";
  for (const Subcommand* command : subcommands()) {
    script += fmt::format("complete -c fieldlens -n __fish_use_subcommand -a {} -d {}\n",
                          command->name, shell_word(command->summary));
    for (const Option& option : command->options) {
      script += fmt::format("complete -c fieldlens -n '__fish_seen_subcommand_from {}'{}\n",
                            command->name, fish_switches(option));
    }
  }
  return script;
}

struct Shell {
  std::string_view name;
  std::string (*script)();
};

constexpr std::array<Shell, 3> shells{{{"bash", for_bash}, {"fish", for_fish}, {"zsh", for_zsh}}};

Result<ExitStatus> run(const Arguments& arguments) {
  const std::string name = arguments.last("SHELL").value_or("");
  for (const Shell& shell : shells) {
    if (shell.name == name) {
      terminal::print(shell.script());
      return ExitStatus::done;
    }
  }
  return Error{fmt::format("completion is for bash, fish or zsh, not \"{}\"", printable(name))};
}

}  // namespace
}  // namespace completion_command

const Subcommand& completion() {
  static const Subcommand command{"completion",
                                  "Print the script that completes these commands in a shell",
                                  {{"SHELL", "", "bash, fish or zsh"}},
                                  {"completion fish | source"},
                                  completion_command::run};
  return command;
}

}  // namespace fieldlens::commands
