#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace wend {

/// The one definition of an option, from which come its parsing, help, manual page and QGIS form.
struct Option {
  /// A file to read is a raster, vector or file; one to write has "new-" before that.
  enum class Kind {
    kFlag,
    kInteger,
    kNumber,
    kText,
    kChoice,
    kCrs,
    kPoint,
    kRaster,
    kVector,
    kFile,
    kNewRaster,
    kNewVector,
    kNewFile,
    kNewFolder
  };

  std::string name;
  Kind kind;
  std::string value_name;
  std::string help;
  std::string fallback{};  ///< The default, as it would be typed.
  std::vector<std::string> choices{};
  bool needed = false;
  bool positional = false;
  bool repeated = false;
  bool takes_the_rest =
      false;            ///< Of the words without a flag, as a wildcard after its own flag gives.
  bool common = false;  ///< Every tool has it, and it does not change the result.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  std::function<void(const std::string&)> set{};
  std::vector<std::string> given{};
  std::string origin{};  ///< "FILE: line N: " if a config file gave it.
  std::string group{};   ///< Its heading in the help; empty for the few main options.
  std::string
      other_formats{};  ///< Endings that an output may have beside its kind's, with spaces between.

  bool writes() const { return kind >= Kind::kNewRaster; }
  bool reads() const { return kind >= Kind::kPoint && !writes(); }
  bool is_numeric() const { return kind == Kind::kInteger || kind == Kind::kNumber; }
  Option& required() {
    needed = true;
    return *this;
  }
  Option& argument() {
    positional = true;
    return required();
  }
  Option& range(double low, double high = std::numeric_limits<double>::infinity()) {
    least = low;
    most = high;
    return *this;
  }
  Option& positive() { return range(1e-6, 1e9); }
};

using Kind = Option::Kind;

struct About {
  std::string name;
  std::string purpose;
  std::string example;
};

std::string help_text(const About& about, const std::vector<Option>& options);
std::string manual_page(const About& about, const std::vector<Option>& options);
std::string json_description(const About& about, const std::vector<Option>& options);

/// Fills each option's `given` from the command line, then from the file that --config names.
void parse_arguments(int argc, char** argv, const std::string& tool, std::vector<Option>& options);

}  // namespace wend
