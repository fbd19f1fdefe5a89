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
  Option& text(const std::string& kind, const std::string& name, std::string& value,
               const std::string& value_name, const std::string& help);
  Option& text(const std::string& kind, const std::string& name, std::vector<std::string>& values,
               const std::string& value_name, const std::string& help);

  void terrain(std::string& path) {
    text("raster", "terrain", path, "TERRAIN", "a terrain or a plain DEM").argument();
  }
  void seed(std::uint64_t& value);

  bool given(const std::string& name) const { return !find(name).given.empty(); }
  const Option& find(const std::string& name) const;

  /// The summary is the result itself, so it goes to standard output.
  void summary_is_result() { summary_is_result_ = true; }

  /// Only the first process of a team writes outputs and speaks.
  void join(const Team& team) { leads_ = team.rank == 0; }

  /// Returns the exit code.
  int run(int argc, char** argv, const std::function<Summary()>& work);

 private:
  Option& add(Option option) { return options_.emplace_back(std::move(option)); }
  Option& numeric(const std::string& name, bool whole, const std::string& unit,
                  const std::string& help, std::optional<double> fallback,
                  const std::function<void(double)>& set);
  void add_common_options();
  bool answer_question();
  void apply_options();
  void execute(const std::function<Summary()>& work);

  About about_;
  std::vector<Option> options_;
  bool summary_is_result_ = false;
  bool leads_ = true;
  bool as_launcher_ = false;  ///< It answers `wend --version`.
  bool overwrite_ = false;
  bool quiet_ = false;
  bool json_ = false;
  bool progress_ = false;
  int threads_ = 0;
};

}  // namespace wend
