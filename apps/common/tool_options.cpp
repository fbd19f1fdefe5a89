// The half of Tool that binds options to variables and checks their values.
#include "common/tool.hpp"
#include "core/memory.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"
#include "io/table.hpp"

namespace wend {

namespace {
void check_number(const Option& option, const std::string& text) {
  const auto value = to_number(text);
  const bool whole = option.kind == Kind::kInteger;
  if (!value || (whole && *value != std::floor(*value)))
    throw UsageError("--{} takes a {}number, not '{}'", option.name, whole ? "whole " : "", text);
  if (*value < option.least)
    throw UsageError("--{} must be at least {}, not {}", option.name, option.least, text);
  if (*value > option.most)
    throw UsageError("--{} has a limit of {}, and {} is more", option.name, option.most, text);
}

/// A comma parts the numbers of a list. In a single number it is the decimal mark, unless it could
/// mark thousands.
std::vector<std::string> numbers_given(const Option& option) {
  std::vector<std::string> numbers;
  for (const std::string& text : option.given) {
    const auto parts = split(text, ',');
    if (option.repeated)
      numbers.insert(numbers.end(), parts.begin(), parts.end());
    else
      numbers.push_back(
          parts.size() == 2 && (parts[1].size() != 3 || parts[0] == "0") ? join(parts, ".") : text);
  }
  return numbers;
}

/// Megabytes, or a number with K, M, G or T after it.
double bytes_in(const std::string& text) {
  const std::string size = lower(text);
  const std::size_t end = std::min(size.find_first_of("kmgt"), size.size());
  const auto amount = to_number(trim(size.substr(0, end)));
  if (!amount || *amount <= 0 || size.find_first_not_of("ib", end + 1) != std::string::npos)
    throw UsageError("--max-memory takes a size such as 500M or 4G, not '{}'", text);
  return *amount *
         std::pow(1000, end == size.size() ? 2 : std::string_view(" kmgt").find(size[end]));
}
}  // namespace

Option& Tool::flag(const std::string& name, bool& value, const std::string& help) {
  Option& option = add({name, Kind::kFlag, "", help});
  option.set = [&value, name](const std::string& text) {
    value = is_one_of(lower(text), "true yes on 1");
    if (!value && !is_one_of(lower(text), "false no off 0"))
      throw UsageError("{} is true or false, not '{}'", name, text);
  };
  return option;
}

Option& Tool::numeric(const std::string& name, bool whole, const std::string& unit,
                      const std::string& help, std::optional<double> fallback,
                      const std::function<void(double)>& set) {
  Option& option = add({name, whole ? Kind::kInteger : Kind::kNumber, unit, help,
                        fallback ? fmt::format("{}", *fallback) : ""});
  option.set = [set](const std::string& text) { set(to_number(text).value_or(0)); };
  return option.range(0, whole ? 2e9 : 1e15);
}

Option& Tool::number(const std::string& name, double& value, const std::string& unit,
                     const std::string& help) {
  return numeric(name, false, unit, help, value != 0 ? std::optional(value) : std::nullopt,
                 [&value](double v) { value = v; });
}

Option& Tool::number(const std::string& name, int& value, const std::string& unit,
                     const std::string& help) {
  return numeric(name, true, unit, help, value != 0 ? std::optional(value) : std::nullopt,
                 [&value](double v) { value = static_cast<int>(v); });
}

Option& Tool::number(const std::string& name, std::optional<double>& value, const std::string& unit,
                     const std::string& help) {
  return numeric(name, false, unit, help, value, [&value](double v) { value = v; });
}

Option& Tool::number(const std::string& name, std::optional<int>& value, const std::string& unit,
                     const std::string& help) {
  return numeric(name, true, unit, help, value,
                 [&value](double v) { value = static_cast<int>(v); });
}

Option& Tool::number(const std::string& name, std::vector<double>& values, const std::string& unit,
                     const std::string& help) {
  Option& option =
      numeric(name, false, unit, help, {}, [&values](double v) { values.push_back(v); });
  option.repeated = true;
  return option;
}

Option& Tool::choice(const std::string& name, std::string& value, std::vector<std::string> choices,
                     const std::string& help) {
  Option& option = text(Kind::kChoice, name, value, "NAME", help);
  option.choices = std::move(choices);
  return option;
}

Option& Tool::text(Kind kind, const std::string& name, std::string& value,
                   const std::string& value_name, const std::string& help) {
  Option& option = add({name, kind, value_name, help, value});
  option.set = [&value](const std::string& text) { value = text; };
  return option;
}

Option& Tool::text(Kind kind, const std::string& name, std::vector<std::string>& values,
                   const std::string& value_name, const std::string& help) {
  Option& option = add({name, kind, value_name, help});
  option.set = [&values](const std::string& text) { values.push_back(text); };
  option.repeated = true;
  return option;
}

void Tool::seed(std::uint64_t& value) {
  numeric("seed", true, "N", "the same seed gives the same result", value, [&value](double v) {
    value = static_cast<std::uint64_t>(v);
  }).range(0, 9e15);
}

void Tool::population_field(std::string& source) {
  add({"population-field", Kind::kText, "F", "the column of people, if it has no usual name"}).set =
      [&source](const std::string& name) {
        if (source.empty()) throw UsageError("--population-field needs a file of people");
        source += "|field=" + name;
      };
}

/// The library's advice may name an option that this tool lacks, and then says whose it is.
std::string Tool::with_owners(const std::string& message) const {
  constexpr std::array<std::pair<const char*, std::string_view>, 3> kOwners{
      {{"towns",
        "x-field y-field join key join-key min-population snap decimal-mark population-field"},
       {"terrain",
        "source-crs crs cell-size z-unit height-range sea-level barriers friction boundary"},
       {"access", "speeds classes class-field kinds cover closed wading-depth"}}};
  std::string text = message;
  for (const auto& [owner, names] : kOwners) {
    std::vector<std::string> lacked;
    for (const std::string& name : split(names, ' '))
      if (const std::size_t at = message.find("--" + name);
          at != std::string::npos && !message.substr(at + 2 + name.size()).starts_with('-') &&
          std::ranges::count(options_, name, &Option::name) == 0)
        lacked.push_back("--" + name);
    if (!lacked.empty() && message.find(fmt::format("wend {}", owner)) == std::string::npos)
      text += fmt::format(" (for {}, run wend {}{})", wend::join(lacked, " and "), owner,
                          owner == kOwners.back().first ? "" : " on the file first");
  }
  return text;
}

bool Tool::is_on(const std::string& flag) const {
  return given(flag) && is_one_of(lower(find(flag).given.front()), "true yes on 1");
}

const Option& Tool::find(const std::string& name) const {
  return options_.at(std::ranges::find(options_, name, &Option::name) - options_.begin());
}

void Tool::add_common_options() {
  if (writes_rasters_ || std::ranges::count(options_, Kind::kNewRaster, &Option::kind) > 0) {
    group("Files");
    choice("compress", compression_, {"deflate", "zstd", "none"},
           "of rasters; zstd is smaller, but not every program reads it");
  }
  group("Every tool");
  const std::size_t first = options_.size();
  add({"config", Kind::kFile, "FILE",
       "read options from an INI file of name = value lines; the command line wins"});
  flag("overwrite", overwrite_, "replace existing outputs");
  number("threads", threads_, "N", "use at most this many threads; one a core if not given")
      .range(0, 4096);
  add({"max-memory", Kind::kText, "SIZE", "stay within this or refuse, as in 500M or 4G"}).set =
      [this](const std::string& text) { limit_memory(memory_cap_ = bytes_in(text)); };
  flag("json", json_, "print the summary as JSON on standard output");
  flag("quiet", quiet_, "print nothing but errors and results");
  flag("progress", progress_, "print progress as lines, for a program to read");
  add({"describe",
       Kind::kChoice,
       "NAME",
       "print these options for a program",
       "",
       {"json", "man"}});
  add({"version", Kind::kFlag, "", "print the version"});
  add({"help", Kind::kFlag, "", "print this help"});
  for (std::size_t i = first; i < options_.size(); ++i) options_[i].common = true;
}

void Tool::apply_options() {
  for (Option& option : options_) {
    const std::string name = option.positional ? option.value_name : "--" + option.name;
    try {
      if (option.needed && option.given.empty())
        throw UsageError("{} is missing: {}", name, option.help);
      if (!option.repeated && option.given.size() > 1)
        throw UsageError("{} is given more than once", name);
      if (option.is_numeric()) option.given = numbers_given(option);
      for (std::string& text : option.given) {
        if (text.empty()) throw UsageError("{} is empty", name);
        if (option.is_numeric()) check_number(option, text);
        if (option.kind == Kind::kText) text = decode_text(name, text);
        if (option.kind == Kind::kChoice &&
            std::ranges::count(option.choices, text = lower(text)) == 0)
          throw UsageError("{} is one of {}, not '{}'{}", name, wend::join(option.choices), text,
                           did_you_mean(text, option.choices));
        if (option.set) option.set(text);
      }
    } catch (const UsageError& error) {
      throw UsageError("{}{}", option.origin, error.what());
    }
  }
}

void Tool::no_effect(bool idle, std::string_view names, const std::string& when) const {
  for (const std::string& name : split(names, ' ')) {
    const Option& option = find(name);
    // A file of settings may well spell out the defaults.
    if (idle && !option.given.empty() &&
        (option.origin.empty() ||
         (option.given.front() != option.fallback && option.given.front() != "false")))
      note("{}--{} has no effect {}", option.origin, name, when);
  }
}

}  // namespace wend
