#include "fetch/download.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <memory>
#include <thread>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/random.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"
#include "io/staging.hpp"

namespace wend {

namespace {
struct Reply {
  long status = 0;
  std::string body;
  std::string failure;  ///< Of the transfer itself.
  curl_off_t retry_after_s = 0;
};

struct Meter {
  Progress progress{"downloading", 100};
  curl_off_t percent = 0;
};

int on_progress(void* data, curl_off_t total, curl_off_t done, curl_off_t /*up_total*/,
                curl_off_t /*up_done*/) try {
  heed_cancellation();
  auto& meter = *static_cast<Meter*>(data);
  for (; total > 0 && meter.percent < std::min<curl_off_t>(100, 100 * done / total);
       ++meter.percent)
    meter.progress.advance();
  return 0;
} catch (const Cancelled&) {  // Must not unwind through curl.
  return 1;
}

std::size_t on_data(char* data, std::size_t /*one*/, std::size_t size, void* body) {
  static_cast<std::string*>(body)->append(data, size);
  return size;
}

Reply request_once(const Download& request) {
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl(curl_easy_init(),
                                                                 curl_easy_cleanup);
  const auto set = [&](CURLoption option, auto value) {
    curl_easy_setopt(curl.get(), option, value);
  };
  Reply reply;
  Meter meter;
  set(CURLOPT_URL, request.url.c_str());

#if LIBCURL_VERSION_NUM >= 0x075500
  set(CURLOPT_PROTOCOLS_STR, "http,https");
#else
  set(CURLOPT_PROTOCOLS, static_cast<long>(CURLPROTO_HTTP | CURLPROTO_HTTPS));
#endif
  set(CURLOPT_POSTREDIR,
      static_cast<long>(CURL_REDIR_POST_301 | CURL_REDIR_POST_302));  // Or the query would be lost.

  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, 5L);
  set(CURLOPT_USERAGENT, fmt::format("wend/{} (road network generator)", version()).c_str());
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_CONNECTTIMEOUT, 30L);
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, 400L);  // Overpass is silent while it works.
  set(CURLOPT_WRITEFUNCTION, on_data);
  set(CURLOPT_WRITEDATA, &reply.body);
  set(CURLOPT_XFERINFOFUNCTION, on_progress);
  set(CURLOPT_XFERINFODATA, &meter);
  set(CURLOPT_NOPROGRESS, 0L);
  if (!request.post.empty()) {
    const std::unique_ptr<char, decltype(&curl_free)> escaped(
        curl_easy_escape(curl.get(), request.post.c_str(), 0), curl_free);
    set(CURLOPT_COPYPOSTFIELDS, fmt::format("data={}", escaped.get()).c_str());
  }
  if (const CURLcode code = curl_easy_perform(curl.get()); code != CURLE_OK)
    reply.failure = curl_easy_strerror(code);
  curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &reply.status);
  curl_easy_getinfo(curl.get(), CURLINFO_RETRY_AFTER, &reply.retry_after_s);
  return reply;
}

/// What a server says in a page of error, without its markup.
std::string explanation_in(const std::string& body) {
  constexpr std::size_t kLongest = 300;
  std::string text;
  bool in_tag = false;
  for (const char c : body.substr(0, 20'000)) {
    const bool blank = in_tag || c == '<' || static_cast<unsigned char>(c) <= ' ';
    in_tag = c == '<' || (in_tag && c != '>');
    if (!blank || (!text.empty() && text.back() != ' ')) text += blank ? ' ' : c;
  }
  const std::size_t error = text.find("Error");
  return trim(text.substr(error == std::string::npos ? 0 : error, kLongest));
}

std::optional<std::string> request_body(const Download& request, const DownloadOptions& options) {
  constexpr double kLongestWaitS = 600;
  for (int attempt = 0;; ++attempt) {
    Reply reply = request_once(request);
    heed_cancellation();
    // Overpass tells of some failures in a web page, with the status of success.
    const bool page = lower(reply.body.substr(0, 500)).find("<html") != std::string::npos;
    const std::string said = page || reply.status != 200 ? explanation_in(reply.body) : "";
    const bool busy =
        std::ranges::any_of(std::array{"duplicate_query", "rate_limited", "too busy"},
                            [&](const char* word) { return said.find(word) != std::string::npos; });
    if (busy) reply.status = 429;
    if (reply.failure.empty() && reply.status == 200 && reply.body.empty())
      reply.failure = "the reply is empty";
    if (reply.failure.empty() && reply.status == 200 && said.empty()) return std::move(reply.body);
    if (request.may_be_missing && reply.status == 404) return {};
    std::string reason = !reply.failure.empty() ? reply.failure
                         : busy                 ? "the server is busy"
                         : reply.status == 200  ? "the reply is an unusable web page"
                                                : fmt::format("HTTP status {}", reply.status);
    if (!said.empty()) reason += " (" + said + ")";
    const bool passing = !reply.failure.empty() || reply.status == 429 || reply.status >= 500;
    const double wait_s = std::max(
        static_cast<double>(reply.retry_after_s),
        reply.status == 429 ? options.wait_s
                            : std::min(options.wait_s, std::ldexp(options.wait_s / 15, attempt)));
    if (!passing || attempt >= options.retries || wait_s > kLongestWaitS)
      throw Error("cannot download {}: {}; {}", request.url, reason,
                  passing               ? "check the connection, or try again later"
                  : reply.status == 406 ? "the server refuses this client, so use a mirror"
                                        : "check the address");
    note("{}: {}; trying again in {:.0f} s", request.url, reason, wait_s);
    constexpr double kNapS = 0.05;
    for (int naps = 0; naps * kNapS < wait_s; ++naps) {
      heed_cancellation();
      std::this_thread::sleep_for(std::chrono::duration<double>(kNapS));
    }
  }
}

std::filesystem::path cache_folder(const DownloadOptions& options) {
  if (!options.cache.empty()) return options.cache;
  if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache != 0)
    return std::filesystem::path(cache) / "wend";
  if (const char* home = std::getenv("HOME"))
    return std::filesystem::path(home) / ".cache" / "wend";
  throw UsageError("there is no home folder for the cache; give `cache`");
}
}  // namespace

std::optional<std::string> download(const Download& request, const DownloadOptions& options) {
  const std::filesystem::path folder = cache_folder(options);
  const std::string path =
      folder / fmt::format("{:016x}{}", hash_of(request.url + request.post), request.extension);
  if (!options.refresh && std::filesystem::exists(path) && std::filesystem::file_size(path) > 0)
    return path;
  // That a tile does not exist is kept too, so that a box with sea in it needs no connection.
  const std::string missing = path + ".missing";
  if (!options.refresh && request.may_be_missing && std::filesystem::exists(missing)) return {};
  note("fetching {}", request.url);
  const auto body = request_body(request, options);
  std::filesystem::create_directories(folder);
  if (!body) {
    write_file(missing, request.url);
    return {};
  }
  Staging staging;
  const std::string staged = staging.add(path, {}, true);
  write_file(staged, *body);
  try {
    request.check(staged);
  } catch (const Error& error) {
    throw Error("{} sent something unusable: {}", request.url, error.what());
  }
  staging.commit();
  return path;
}

}  // namespace wend
