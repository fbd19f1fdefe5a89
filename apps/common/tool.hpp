#pragma once

#include <memory>

#include "common/option.hpp"
#include "tools/requests.hpp"

namespace wend {

/// A job of the library, and the options that fill in its request. The job's table of parameters
/// gives each option its name, its range and its default, and the tool adds the help.
class Tool {
 public:
  explicit Tool(About about) : about_(std::move(about)) {}

  /// Returns the request with which the job will be called.
  template <class Request>
  Request& calls(Dataset (*job)(const Context&, const Request&)) {
    const auto request = std::make_shared<Request>();
    parameters_ = parameters_of(*request);
    job_ = [job, request](const Context& context) { return job(context, *request); };
    return *request;
  }

  /// `value_name` stands for the value in the help. Flags and choices need none.
  template <class Field>
  Option& option(const Field& field, std::string_view value_name, std::string_view help) {
    return add(parameters_.at(&field), value_name, help);
  }
  template <class Field>
  Option& option(const Field& field, std::string_view help) {
    return option(field, std::is_same_v<Field, bool> ? "" : "NAME", help);
  }
  Option& add(const JobParameter& parameter, std::string_view value_name, std::string_view help);

  /// Offers these options as another tool does. Names have spaces between them.
  void adopt(const Tool& other, std::string_view names);

  void terrain(const Dataset& field) {
    option(field, "TERRAIN", "a terrain or a plain DEM").argument();
  }
  void seed(const std::uint64_t& field) {
    option(field, "N", "the same seed gives the same result");
  }
  void population_field(const std::string& field) {
    option(field, "F", "the column of people, if it has no usual name");
  }

  /// The options from here on come under this heading; under none, they are the main ones.
  void group(std::string heading = "") { group_ = std::move(heading); }

  /// If a config file gives these options, it is no surprise that the terrain has no use for them.
  void expect_in_config(std::string_view names);
  /// Refuses to run unless one of these options is given.
  void needs_one_of(std::string names, std::string message) {
    one_of_ = {std::move(names), std::move(message)};
  }
  /// Adds --compress, which a tool gets by itself if one of its outputs is a raster.
  void writes_rasters() { writes_rasters_ = true; }
  /// The summary is the result itself, so it goes to standard output.
  void summary_is_result() { summary_is_result_ = true; }

  const About& about() const { return about_; }
  const std::vector<Option>& options() const { return options_; }
  /// Null if there is no option of that name.
  const Option* find(const std::string& name) const;

 private:
  friend class Runner;

  About about_;
  JobParameters parameters_{""};
  std::function<Dataset(const Context&)> job_;
  std::vector<Option> options_;
  std::string group_;
  std::pair<std::string, std::string> one_of_;
  bool writes_rasters_ = false;
  bool summary_is_result_ = false;
};

}  // namespace wend
