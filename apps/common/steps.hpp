#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "common/summary.hpp"

namespace wend {

using Arguments = std::vector<std::string>;

/// Runs tools one after another into a folder, and passes over those whose command and inputs are
/// as they were. The folder's file `.steps` remembers that.
class Steps {
 public:
  /// `common` goes to every tool, and changes no result.
  Steps(std::filesystem::path folder, Arguments common, bool overwrite, bool quiet);

  std::string path(const std::string& name) const { return folder_ / name; }

  /// Makes the file `name` in the folder and returns its path. One that the user has changed is
  /// kept while it is up to date, and replaced only with --overwrite.
  std::string run(Arguments command, const std::string& name, const Arguments& inputs);

  /// The same for a file that no tool makes. `recipe` stands for its contents.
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
    std::string recipe;    ///< A hash of the command and its inputs.
    std::string contents;  ///< A hash of what it wrote.
    std::string summary;
  };

  std::string state_of(const std::string& input) const;
  bool is_current(const std::string& name, const std::string& recipe) const;
  void require_ours(const std::string& name) const;
  void remember(const std::string& name, const std::string& recipe, const std::string& summary);

  std::filesystem::path folder_;
  Arguments common_;
  bool overwrite_;
  bool quiet_;
  std::map<std::string, Record> records_;
  std::vector<Summary> rows_;
};

/// Ends the tool that is being run, if any, and waits until it has cleaned up. From any thread.
void stop_step();

}  // namespace wend
