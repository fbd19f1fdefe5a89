#include "tools/study_steps.hpp"

#include <dlfcn.h>

#include <fstream>
#include <random>

#include "core/error.hpp"
#include "core/random.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"
#include "run/front_end.hpp"

namespace wend {

namespace fs = std::filesystem;

namespace {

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

}  // namespace

StudySteps::StudySteps(fs::path folder, Context context)
    : folder_(std::move(folder)), context_(std::move(context)) {
  if (fs::exists(folder_) && !fs::is_directory(folder_))
    throw Error("{} is a file; name a folder for the study", folder_.string());
  fs::create_directories(folder_);
  std::ifstream file(path(".steps"));
  Record record;
  for (std::string name;
       file >> name >> record.recipe >> record.contents && std::getline(file, record.summary);)
    records_[name] = record;
}

std::string StudySteps::state_of(const std::string& input) const {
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
  // A stream may hold anything the next time.
  return is_stream(input) ? std::to_string(std::random_device()()) : state;
}

bool StudySteps::is_current(const std::string& name, const std::string& recipe) const {
  return records_.contains(name) && records_.at(name).recipe == recipe && fs::exists(path(name)) &&
         fs::file_size(path(name)) > 0;
}

bool StudySteps::is_edited(const std::string& name) const {
  return !records_.contains(name) || records_.at(name).contents != hash_file(path(name));
}

void StudySteps::require_ours(const std::string& name) const {
  if (!context_.overwrite && fs::exists(path(name)) && is_edited(name))
    throw Error("{} exists, and is not as a study left it; add `overwrite` to replace it",
                path(name));
}

void StudySteps::remember(const std::string& name, const std::string& recipe,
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

std::string StudySteps::recipe_of(const JobParameters& given) const {
  // A download is the same whichever build fetched it.
  std::string recipe = version() + (given.job() == "fetch" ? "" : build_hash()) + given.job();
  for (const JobParameter& parameter : given.all()) {
    if (parameter.kind == JobParameter::Kind::kNewRaster) recipe += word_for(context_.compress);
    if (parameter.writes()) continue;
    for (const std::string& text : parameter.texts())
      recipe +=
          fmt::format("\n{}={}{}", parameter.name, text, parameter.reads() ? state_of(text) : "");
  }
  return hash_text(recipe);
}

std::string StudySteps::run_step(const JobParameters& given, const std::string& name,
                                 const std::function<Dataset(const Context&)>& job) {
  const std::string recipe = recipe_of(given);
  const bool current = is_current(name, recipe);
  if (!current) require_ours(name);
  const FrontEnd* front_end = context_.front_end;
  Summary& row = rows_.emplace_back().add("output", name).add("ran", !current);
  if (front_end != nullptr) row.add("command", front_end->announce_step(given, current));
  if (current) return path(name);
  Context own = context_;
  own.overwrite = true;
  const Dataset made = front_end != nullptr ? front_end->run_step(given.job(), own, job) : job(own);
  remember(name, recipe, made.summary().json());
  return path(name);
}

std::string StudySteps::make(const std::string& recipe, const std::string& name,
                             const std::function<void(const std::string&)>& write) {
  if (is_current(name, hash_text(recipe))) return path(name);
  require_ours(name);
  Staging staging;
  write(staging.add(path(name), {}, true));
  staging.commit();
  remember(name, hash_text(recipe), "{}");
  return path(name);
}

void StudySteps::retire(const std::string& name) {
  if (fs::exists(path(name)) && !is_edited(name)) fs::remove(path(name));
}

}  // namespace wend
