#include "common/steps.hpp"

#include <dlfcn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <fstream>

#include "core/error.hpp"
#include "core/random.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"
#include "io/staging.hpp"

namespace wend {

namespace fs = std::filesystem;

namespace {

std::atomic<pid_t> running = 0;

std::string hash_text(const std::string& text) { return fmt::format("{:016x}", hash_of(text)); }

std::string hash_file(const std::string& path) {
  std::string hashes;
  read_pieces(path, [&](std::string_view piece) {
    hashes += std::to_string(std::hash<std::string_view>()(piece));
  });
  return hash_text(hashes);
}

/// Stands for this build of the library, whose results may differ from another's of one version.
const std::string& build_hash() {
  static const std::string hash = [] {
    Dl_info library{};
    return dladdr(version(), &library) != 0 ? hash_file(library.dli_fname) : std::string();
  }();
  return hash;
}

/// As a shell would read it back.
std::string quoted_for_shell(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=.,/:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string{c};
  return text + "'";
}

/// Runs the tool beside this program, without a shell, and returns its standard output.
std::string output_of(Arguments command) {
  command[0] = fs::read_symlink("/proc/self/exe").parent_path() / ("wend-" + command[0]);
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw Error("cannot start {}", command[0]);
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);  // Stopping the study stops its step.
    dup2(ends[1], STDOUT_FILENO);
    execv(words[0], words.data());
    _exit(127);
  }
  running = child;
  close(ends[1]);
  std::string output;
  std::array<char, 4096> piece{};
  for (ssize_t size = 0; (size = read(ends[0], piece.data(), piece.size())) > 0;)
    output.append(piece.data(), size);
  close(ends[0]);
  int status = 0;
  const bool ended = waitpid(child, &status, 0) == child;
  running = 0;
  if (!ended || status != 0)
    throw Error("the step {} failed; the steps before it are kept",
                fs::path(command[0]).filename().string());
  return trim(output);
}

}  // namespace

void stop_step() {
  if (const pid_t child = running; child > 0 && kill(child, SIGTERM) == 0)
    waitpid(child, nullptr, 0);
}

Steps::Steps(fs::path folder, Arguments common, bool overwrite, bool quiet)
    : folder_(std::move(folder)), common_(std::move(common)), overwrite_(overwrite), quiet_(quiet) {
  if (fs::exists(folder_) && !fs::is_directory(folder_))
    throw Error("{} is a file; name a folder for the study", folder_.string());
  fs::create_directories(folder_);
  std::ifstream file(path(".steps"));
  Record record;
  for (std::string name;
       file >> name >> record.recipe >> record.contents && std::getline(file, record.summary);)
    records_[name] = record;
}

std::string Steps::state_of(const std::string& input) const {
  std::string state;
  for (const std::string& file : files_behind(input)) {
    std::error_code ignored;
    // A step that wrote the same again leaves the later ones alone.
    state += fs::equivalent(fs::path(file).parent_path(), folder_, ignored) &&
                     records_.contains(fs::path(file).filename())
                 ? hash_file(file)
                 : fmt::format("{} {} {}", file, fs::file_size(file, ignored),
                               fs::last_write_time(file, ignored).time_since_epoch().count());
  }
  return is_stream(input) ? std::to_string(getpid()) : state;
}

bool Steps::is_current(const std::string& name, const std::string& recipe) const {
  return records_.contains(name) && records_.at(name).recipe == recipe && fs::exists(path(name)) &&
         fs::file_size(path(name)) > 0;
}

bool Steps::is_edited(const std::string& name) const {
  return !records_.contains(name) || records_.at(name).contents != hash_file(path(name));
}

void Steps::require_ours(const std::string& name) const {
  if (!overwrite_ && fs::exists(path(name)) && is_edited(name))
    throw Error("{} exists, and is not as a study left it; add --overwrite to replace it",
                path(name));
}

void Steps::remember(const std::string& name, const std::string& recipe,
                     const std::string& summary) {
  records_[name] = {recipe, hash_file(path(name)), trim(summary)};
  std::string text;
  for (const auto& [file, record] : records_)
    text +=
        fmt::format("{} {} {} {}\n", file, record.recipe, record.contents, trim(record.summary));
  Staging staging;
  write_file(staging.add(path(".steps"), {}, true), text);
  staging.commit();
}

std::string Steps::run(Arguments command, const std::string& name, const Arguments& inputs) {
  std::string recipe =
      version() + (command[0] == "fetch" ? "" : build_hash()) + join(command, "\n");
  for (const std::string& input : inputs) recipe += state_of(input);
  recipe = hash_text(recipe);
  command.insert(command.end(), {"-o", path(name), "--overwrite"});
  std::string typed = "wend";
  for (const std::string& word : command) typed += " " + quoted_for_shell(word);
  const bool current = is_current(name, recipe);
  if (!current) require_ours(name);
  if (!quiet_) fmt::print(stderr, "{}{}\n", current ? "# up to date: " : "", typed);
  rows_.push_back(Summary().add("output", name).add("ran", !current).add("command", typed));
  command.insert(command.end(), common_.begin(), common_.end());
  if (!current) remember(name, recipe, output_of(command));
  return path(name);
}

std::string Steps::make(const std::string& recipe, const std::string& name,
                        const std::function<void(const std::string&)>& write) {
  if (is_current(name, hash_text(recipe))) return path(name);
  require_ours(name);
  Staging staging;
  write(staging.add(path(name), {}, true));
  staging.commit();
  remember(name, hash_text(recipe), "{}");
  return path(name);
}

void Steps::retire(const std::string& name) {
  if (fs::exists(path(name)) && !is_edited(name)) fs::remove(path(name));
}

}  // namespace wend
