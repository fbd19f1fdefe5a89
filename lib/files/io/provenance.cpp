#include "io/provenance.hpp"

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/job.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
constexpr int kFormat = 1;

struct Making {
  Metadata metadata;
};
}  // namespace

const char* version() { return WEND_VERSION; }

void set_provenance(const std::string& tool, const std::string& parameters) {
  job_local<Making>().metadata = {{"WEND_TOOL", tool}, {"WEND_PARAMETERS", parameters}};
}

void pass_on(const std::string& key, const std::string& value) {
  if (!value.empty()) job_local<Making>().metadata[key] = value;
}

Metadata provenance() {
  Metadata all = job_local<Making>().metadata;
  all["WEND_FORMAT"] = std::to_string(kFormat);
  all["WEND_VERSION"] = version();
  if (!credits().empty()) all["WEND_CREDITS"] = join(credits(), "\n");
  return all;
}

void check_format(const std::string& path, const Metadata& metadata) {
  const auto format = metadata.find("WEND_FORMAT");
  if (format != metadata.end() && to_number(format->second).value_or(kFormat + 1) > kFormat)
    throw Error(
        "{} has WEND_FORMAT={}, a newer format than the {} that Wend {} reads; upgrade Wend", path,
        format->second, kFormat, version());
}

}  // namespace wend
