#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

namespace wend {

/// Makes outputs appear whole or not at all. Each is written in a hidden folder beside its place,
/// together with its companions, and renamed only when all are done.
class Staging {
 public:
  Staging() = default;
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() { discard(); }

  /// Returns where to write the output. Throws if it could not or may not be put in place.
  std::string add(const std::string& output, const std::vector<std::string>& inputs,
                  bool overwrite);
  /// Names more inputs that nothing may replace. They are asked for only if a file is in the way.
  void protect(std::function<std::vector<std::string>()> inputs) { protected_ = std::move(inputs); }

  void commit();

  void discard();

  /// Discards the files of all stagings, from any thread, for a process that is about to die: every
  /// later call waits for ever.
  void abandon();

  /// A message with the real paths in place of staged ones.
  static std::string unstaged(std::string message);

 private:
  struct Pending {
    std::filesystem::path target;
    std::filesystem::path folder;
    bool overwrite;
  };
  void require_no_input(const std::filesystem::path& place,
                        std::vector<std::string> inputs = {}) const;

  std::function<std::vector<std::string>()> protected_;
  std::vector<Pending> pending_;
};

}  // namespace wend
