#pragma once

#include <optional>

#include "common/option.hpp"
#include "common/summary.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"

namespace wend {

/// The runner of every tool: binds options to variables, stages outputs, reports, and catches.
/// A variable's value when it is bound is the option's default.
class Tool {
 public:
  explicit Tool(About about) : about_(std::move(about)) {}

  Option& flag(const std::string& name, bool& value, const std::string& help);
  Option& number(const std::string& name, double& value, const std::string& unit,
                 const std::string& help);
  Option& number(const std::string& name, int& value, const std::string& unit,
                 const std::string& help);
  Option& number(const std::string& name, std::optional<double>& value, const std::string& unit,
                 const std::string& help);
  Option& number(const std::string& name, std::optional<int>& value, const std::string& unit,
                 const std::string& help);
  Option& number(const std::string& name, std::vector<double>& values, const std::string& unit,
                 const std::string& help);
  Option& choice(const std::string& name, std::string& value, std::vector<std::string> choices,
                 const std::string& help);

  /// Any option that is text; see `Option::kind`. While the work runs, the variable of a file to
  /// write holds the path of its staged copy.
  Option& text(Kind kind, const std::string& name, std::string& value,
               const std::string& value_name, const std::string& help);
  Option& text(Kind kind, const std::string& name, std::vector<std::string>& values,
               const std::string& value_name, const std::string& help);

  void terrain(std::string& path) {
    text(Kind::kRaster, "terrain", path, "TERRAIN", "a terrain or a plain DEM").argument();
  }
  void seed(std::uint64_t& value);
  /// Adds --population-field for a file of people, whose own option must come first.
  void population_field(std::string& source);

  /// The options from here on come under this heading; under none, they are the main ones.
  void group(std::string heading = "") { group_ = std::move(heading); }

  /// Adds --compress, which a tool gets by itself if one of its outputs is a raster.
  void writes_rasters() { writes_rasters_ = true; }

  /// If `idle`, notes each of these options that was given: it has no effect `when`. The names have
  /// spaces between them.
  void no_effect(bool idle, std::string_view names, const std::string& when) const;

  bool given(const std::string& name) const { return !find(name).given.empty(); }
  bool is_on(const std::string& flag) const;
  const Option& find(const std::string& name) const;

  /// The summary is the result itself, so it goes to standard output.
  void summary_is_result() { summary_is_result_ = true; }

  /// `start` is called once the options are known to be right. Only the first process of its team
  /// writes outputs and speaks.
  void join(std::function<Team()> start) { start_team_ = std::move(start); }

  /// Returns the exit code.
  int run(int argc, char** argv, const std::function<Summary()>& work);

 private:
  Option& add(Option option) {
    option.group = group_;
    return options_.emplace_back(std::move(option));
  }
  Option& numeric(const std::string& name, bool whole, const std::string& unit,
                  const std::string& help, std::optional<double> fallback,
                  const std::function<void(double)>& set);
  void add_common_options();
  bool answer_question();
  std::string with_owners(const std::string& message) const;
  void apply_options();
  void execute(const std::function<Summary()>& work);

  About about_;
  std::vector<Option> options_;
  bool summary_is_result_ = false;
  std::string group_;
  std::function<Team()> start_team_ = [] { return Team(); };
  std::string compression_ = "deflate";
  bool writes_rasters_ = false;
  bool as_launcher_ = false;  ///< It answers `wend --version`.
  bool overwrite_ = false;
  bool quiet_ = false;
  bool json_ = false;
  bool progress_ = false;
  int threads_ = 0;
  double memory_cap_ = 0;  ///< In bytes.
};

}  // namespace wend
