// The GSD file of a PROFIBUS DP slave: its modules, its parameters in Set_Prm, its diagnosis texts.

#include <fmt/core.h>

#include "fieldlens/bus/profibus/codec/configuration.hpp"
#include "fieldlens/description/gsd_statements.hpp"
#include "fieldlens/description/readers.hpp"
#include "fieldlens/description/spelling.hpp"

namespace fieldlens::description {
namespace {

constexpr std::uint32_t longest_user_data = 237;

class GsdReader {
 public:
  Result<DescribedDevices> read(std::string_view text) {
    GsdStatements statements(text);
    for (auto statement = statements.next(); statement && reading_.admit(0);
         statement = statements.next()) {
      if (!take(*statement)) {
        reading_.note(
            fmt::format("line {}: cannot read this {}", statement->line, tidy(statement->keyword)));
      }
    }
    if (!device_.product_id && reading_.admit(0)) {
      return Error{"the GSD file has no Ident_Number, by which its slave is recognised"};
    }
    device_.start_up = std::move(station_.start_up);
    device_.modules_start = station_.start_up_data.size();
    if (is_drive_) {
      mark_drive_words();
    }
    match_by_ids(device_);
    reading_.add(std::move(device_));
    return reading_.finish("gsd");
  }

 private:
  using Statement = GsdStatement;
  using Texts = std::map<std::uint64_t, std::string>;

  struct Keyword {
    std::string_view name;
    /// Returns whether the statement made sense.
    bool (GsdReader::*take)(const Statement&);
  };

  /// What an ExtUserPrmData defines, to be placed by the references to it.
  struct Definition {
    catalog::PlacedValue place;
    std::optional<std::uint32_t> texts;
  };

  bool take(const Statement& statement) {
    static constexpr auto keywords = std::to_array<Keyword>({
        {"vendor_name", &GsdReader::take_heading},
        {"model_name", &GsdReader::take_heading},
        {"ident_number", &GsdReader::take_heading},
        {"slave_family", &GsdReader::take_heading},
        {"prmtext", &GsdReader::begin_texts},
        {"text", &GsdReader::take_text},
        {"extuserprmdata", &GsdReader::begin_definition},
        {"bit", &GsdReader::take_bits},
        {"bitarea", &GsdReader::take_bits},
        {"prm_text_ref", &GsdReader::take_text_reference},
        {"module", &GsdReader::begin_module},
        {"endmodule", &GsdReader::end_module},
        {"user_prm_data_len", &GsdReader::take_length},
        {"ext_module_prm_data_len", &GsdReader::take_length},
        {"f_ext_module_prm_data_len", &GsdReader::take_length},
        {"ext_user_prm_data_const", &GsdReader::take_constants},
        {"ext_user_prm_data_ref", &GsdReader::take_reference},
        {"channel_diag", &GsdReader::take_code},
        {"unit_diag_bit", &GsdReader::take_code},
        {"x_unit_diag_bit", &GsdReader::take_typed_bit},
        {"unitdiagtype", &GsdReader::take_diagnosis_type},
        {"endunitdiagtype", &GsdReader::take_diagnosis_type},
        {"unit_diag_area", &GsdReader::begin_area},
        {"x_unit_diag_area", &GsdReader::begin_area},
        {"value", &GsdReader::take_text},
        {"x_value", &GsdReader::take_text},
    });
    for (const Keyword& keyword : keywords) {
      if (keyword.name == statement.keyword) {
        return !reading_.admit() || (this->*keyword.take)(statement);
      }
    }
    take_number_type(statement.keyword);
    return true;
  }

  bool take_heading(const Statement& statement) {
    if (statement.keyword == "ident_number") {
      device_.product_id = number_in(statement.value);
      return device_.product_id.has_value();
    }
    if (statement.keyword == "slave_family") {
      std::string_view family = statement.value;
      is_drive_ = number_in(take_until(family, '@')) == 1U;
    } else {
      (statement.keyword == "model_name" ? device_.name : device_.vendor) =
          tidy(statement.text.empty() ? statement.value : statement.text);
    }
    return true;
  }

  bool begin_texts(const Statement& statement) {
    const std::optional<std::uint32_t> number = number_in(statement.value);
    open_texts_ = number ? &texts_[*number] : nullptr;
    return number.has_value();
  }

  bool take_text(const Statement& statement) {
    const std::optional<std::uint64_t> value = integer_in(statement.argument);
    if (value && open_texts_ != nullptr) {
      (*open_texts_)[*value] =
          statement.keyword == "text" ? tidy(statement.text) : as_clause(statement.text);
    }
    return value.has_value();
  }

  bool begin_definition(const Statement& statement) {
    const std::optional<std::uint32_t> number = number_in(statement.value);
    open_definition_ = number ? &definitions_[*number] : nullptr;
    if (number) {
      *open_definition_ = {{.value = {.name = tidy(statement.text)}}};
    }
    return number.has_value();
  }

  bool take_bits(const Statement& statement) {
    const auto range = bit_range_in(statement.argument);
    if (!range || range->second > 7 || open_definition_ == nullptr) {
      return false;
    }
    open_definition_->place.bit_offset = range->first;
    open_definition_->place.value.bits = range->second - range->first + 1;
    return true;
  }

  /// "unsigned16", "signed8".
  void take_number_type(std::string_view keyword) {
    const bool is_signed = keyword.starts_with("signed");
    if (open_definition_ != nullptr && (is_signed || keyword.starts_with("unsigned"))) {
      catalog::set_type(
          open_definition_->place.value,
          (is_signed ? "int" : "uint") + std::string(keyword.substr(is_signed ? 6 : 8)));
      open_definition_->place.order = ByteOrder::big;
    }
  }

  bool take_text_reference(const Statement& statement) {
    if (open_definition_ != nullptr) {
      open_definition_->texts = number_in(statement.value);
    }
    return true;
  }

  bool begin_module(const Statement& statement) {
    const Bytes identifiers = byte_list_in(statement.after_text).value_or(Bytes{});
    Reader in(identifiers);
    const profibus::Configuration configuration = profibus::read_configuration(in);
    device_.modules.push_back(
        {.name = tidy(statement.text),
         .configuration = identifiers,
         .slots = configuration.modules.size(),
         .sizes = {configuration.size(Direction::output), configuration.size(Direction::input)}});
    in_module_ = true;
    return !identifiers.empty();
  }

  bool end_module(const Statement& /*statement*/) {
    in_module_ = false;
    return true;
  }

  /// Whose share of the user data is being described, grown to that size.
  catalog::Module& owner(std::size_t size) {
    catalog::Module& module = in_module_ ? device_.modules.back() : station_;
    module.start_up_data.resize(std::max(module.start_up_data.size(), size));
    module.start_up_fixed.resize(module.start_up_data.size());
    return module;
  }

  bool take_length(const Statement& statement) {
    const std::uint32_t length = number_in(statement.value).value_or(UINT32_MAX);
    if (length > longest_user_data) {
      return false;
    }
    // PROFIsafe's parameters follow the module's own.
    const bool follows = statement.keyword.starts_with("f_");
    if (statement.keyword != "user_prm_data_len" || !has_extended_data_) {
      owner(length + (follows
                          ? std::min<std::size_t>(owner(0).start_up_data.size(), longest_user_data)
                          : 0));
    }
    return true;
  }

  /// The extended form replaces User_Prm_Data, which is only there for old tools.
  catalog::Module& extended_owner(std::size_t size) {
    if (!in_module_ && !std::exchange(has_extended_data_, true)) {
      station_ = {};
    }
    return owner(size);
  }

  bool take_constants(const Statement& statement) {
    const std::uint32_t offset = number_in(statement.argument).value_or(UINT32_MAX);
    const std::optional<Bytes> bytes = byte_list_in(statement.value);
    if (!bytes || offset > longest_user_data) {
      return false;
    }
    catalog::Module& module = extended_owner(offset + bytes->size());
    std::copy(bytes->begin(), bytes->end(), module.start_up_data.begin() + offset);
    std::fill_n(module.start_up_fixed.begin() + offset, bytes->size(), 0xFF);
    for (const catalog::StartUpParameter& earlier : module.start_up) {
      release_bits(module, earlier.place);
    }
    return reading_.admit(module.start_up.size());
  }

  bool take_reference(const Statement& statement) {
    const std::uint32_t offset = number_in(statement.argument).value_or(UINT32_MAX);
    const auto found = definitions_.find(number_in(statement.value).value_or(UINT32_MAX));
    if (found == definitions_.end() || offset > longest_user_data) {
      return false;
    }
    catalog::StartUpParameter parameter{found->second.place};
    parameter.place.bit_offset += 8 * offset;
    const auto texts = texts_.find(found->second.texts.value_or(UINT32_MAX));
    if (texts != texts_.end() && reading_.admit(texts->second.size() / 4)) {
      parameter.meanings = texts->second;
    }
    catalog::Module& module =
        extended_owner((parameter.place.bit_offset + parameter.place.value.bits + 7) / 8);
    release_bits(module, parameter.place);
    module.start_up.push_back(std::move(parameter));
    return true;
  }

  static void release_bits(catalog::Module& module, const catalog::PlacedValue& place) {
    Signal{{}, place.bit_offset, place.value.bits}.put(module.start_up_fixed, 0);
  }

  bool take_code(const Statement& statement) {
    const std::optional<std::uint32_t> number = number_in(statement.argument);
    const bool is_bit = statement.keyword == "unit_diag_bit";
    if (number) {
      device_.codes[is_bit ? CodeTable::diagnosis_bit : CodeTable::diagnosis].try_emplace(
          *number, Code{*number, fmt::format("{} {}", is_bit ? "bit" : "error type", *number),
                        as_clause(statement.text)});
    }
    return number.has_value();
  }

  bool take_diagnosis_type(const Statement& statement) {
    diagnosis_type_ = number_in(statement.value);
    return true;
  }

  bool add_area(std::string_view bits) {
    const auto range = bit_range_in(bits);
    open_texts_ = nullptr;
    if (range) {
      device_.diagnosis_areas.push_back(
          {diagnosis_type_, {{}, range->first, range->second - range->first + 1}});
      open_texts_ = &device_.diagnosis_areas.back().texts;
    }
    return range.has_value();
  }

  bool begin_area(const Statement& statement) { return add_area(statement.value); }

  bool take_typed_bit(const Statement& statement) {
    if (!add_area(statement.argument)) {
      return false;
    }
    (*open_texts_)[1] = as_clause(statement.text);
    return true;
  }

  /// A GSD does not state the profile. A drive that offers only PPOs or telegrams has PROFIdrive.
  void mark_drive_words() {
    bool names_telegram = false;
    bool has_single_values = false;
    for (catalog::Module& module : device_.modules) {
      const bool two_way = module.sizes[0] > 0 && module.sizes[1] > 0;
      module.may_carry_drive_words = two_way || names_drive_word(module.name);
      names_telegram |= two_way && mentions(module.name, {"ppo", "legram"});
      has_single_values |= !two_way && module.sizes[0] + module.sizes[1] > 0;
    }
    if (names_telegram && !has_single_values) {
      device_.profiles.push_back(
          {.id = "profidrive",
           .assumption = "Its GSD file offers PPOs or PROFIdrive telegrams, but the drive may be "
                         "set to its vendor's own profile."});
    }
  }

  Reading reading_;
  DeviceDescription device_{.bus = "profibus"};
  bool is_drive_ = false;
  /// Holds the user data that comes before the modules'.
  catalog::Module station_;
  bool has_extended_data_ = false;
  bool in_module_ = false;
  std::map<std::uint32_t, Texts> texts_;
  std::map<std::uint32_t, Definition> definitions_;
  Texts* open_texts_ = nullptr;
  Definition* open_definition_ = nullptr;
  std::optional<std::uint32_t> diagnosis_type_;
};

}  // namespace

Result<DescribedDevices> read_gsd(std::string_view text) {
  return GsdReader().read(text);
}

}  // namespace fieldlens::description
