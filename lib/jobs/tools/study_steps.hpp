#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "tools/requests.hpp"

namespace wend {

/// Runs jobs one after another into a folder, and passes over those whose request and inputs are
/// as they were. The folder's file `.steps` remembers that.
class StudySteps {
 public:
  StudySteps(std::filesystem::path folder, Context context);

  std::string path(const std::string& name) const { return folder_ / name; }

  /// Makes the file `name` in the folder and returns its path. One that the user has changed is
  /// kept while it is up to date, and replaced only if the context may overwrite.
  template <class Request>
  std::string run(Dataset (*job)(const Context&, const Request&), Request request,
                  const std::string& name) {
    request.output = path(name);
    Request fresh;
    return run_step(differing(parameters_of(request), parameters_of(fresh)), name,
                    [&](const Context& context) { return job(context, request); });
  }

  /// As `run`, for a file that no job makes. `recipe` stands for its contents.
  std::string make(const std::string& recipe, const std::string& name,
                   const std::function<void(const std::string&)>& write);

  /// Removes an output that the study no longer has, unless the user has changed it.
  void retire(const std::string& name);

  /// Whether the user has changed a file since its step made it.
  bool is_edited(const std::string& name) const;

  /// Of the step that made a file.
  Summary summary_of(const std::string& name) const {
    return Summary::parse(records_.at(name).summary);
  }
  const std::vector<Summary>& rows() const { return rows_; }

 private:
  struct Record {
    std::string recipe;    ///< A hash of the request and its inputs.
    std::string contents;  ///< A hash of what it wrote.
    std::string summary;
  };

  std::string run_step(const JobParameters& given, const std::string& name,
                       const std::function<Dataset(const Context&)>& job);
  std::string recipe_of(const JobParameters& given) const;
  std::string state_of(const std::string& input) const;
  bool is_current(const std::string& name, const std::string& recipe) const;
  void require_ours(const std::string& name) const;
  void remember(const std::string& name, const std::string& recipe, const std::string& summary);

  std::filesystem::path folder_;
  Context context_;
  std::map<std::string, Record> records_;
  std::vector<Summary> rows_;
};

}  // namespace wend
