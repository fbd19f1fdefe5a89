#include <fmt/format.h>

#include <wend/summary.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/json.hpp"

namespace wend {

struct Summary::Values {
  Json all = Json::object();
  Json listed_instead = Json::object();  ///< Of the keys that have details; null to list nothing.

  const Json& at(std::string_view key, bool (*fits)(const Json&), const char* kind) const {
    if (!all.contains(key)) {
      std::vector<std::string> keys;
      for (const auto& item : all.items()) keys.push_back(item.key());
      throw UsageError("the summary has no '{}'; its keys are: {}", key, join(keys));
    }
    if (!fits(all[key])) throw UsageError("the summary's '{}' is no {}", key, kind);
    return all[key];
  }
};

namespace {
constexpr std::size_t kMostListed = 20;

std::string plain(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) {
    const double number = value.get<double>();
    if (std::isnan(number)) return {};
    return fmt::format(
        "{:.{}f}", number,
        number == std::round(number) ? 0 : 3 - 2 * static_cast<int>(std::abs(number) >= 10));
  }
  if (value.is_null()) return {};
  if (!value.is_structured()) return json_text(value);
  std::vector<std::string> parts;
  for (const auto& item : value.items())
    if (parts.size() < kMostListed)
      parts.push_back((value.is_object() ? item.key() + " " : "") + plain(item.value()));
  if (parts.size() < value.size())
    parts.push_back(fmt::format("and {} more", value.size() - parts.size()));
  return parts.empty() ? "none" : join(parts);
}

std::string table(const Json& rows) {
  std::vector<std::string> lines(std::min(rows.size(), kMostListed) + 1);
  for (const auto& column : rows.front().items()) {
    std::vector<std::string> cells{column.key()};
    for (std::size_t i = 1; i < lines.size(); ++i)
      cells.push_back(plain(rows[i - 1].value(column.key(), Json(""))));
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i] += column.value().is_string() ? fmt::format("  {:<{}}", cells[i], width)
                                             : fmt::format("  {:>{}}", cells[i], width);
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  if (rows.size() > kMostListed)
    lines.push_back(fmt::format("  and {} more; --json gives all", rows.size() - kMostListed));
  return join(lines, "\n");
}
}  // namespace

Summary::Summary() : values_(std::make_unique<Values>()) {}
Summary::Summary(const Summary& other) : values_(std::make_unique<Values>(*other.values_)) {}
Summary::~Summary() = default;

Summary& Summary::operator=(const Summary& other) {
  if (this != &other) *values_ = *other.values_;
  return *this;
}

double Summary::number(std::string_view key) const {
  const Json& value = values_->at(
      key, [](const Json& own) { return own.is_primitive() && !own.is_string(); }, "number");
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  return value.is_null() ? std::nan("") : value.get<double>();
}

std::string Summary::text(std::string_view key) const {
  return values_->at(
      key, [](const Json& own) { return own.is_string(); }, "text");
}

std::vector<std::string> Summary::texts(std::string_view key) const {
  const auto fits = [](const Json& own) {
    return own.is_array() && (own.empty() || own[0].is_string());
  };
  return values_->at(key, fits, "list of texts");
}

Summary Summary::part(std::string_view key) const {
  Summary part;
  part.values_->all = values_->at(
      key, [](const Json& own) { return own.is_object(); }, "part");
  return part;
}

std::vector<Summary> Summary::rows(std::string_view key) const {
  const auto fits = [](const Json& own) {
    return own.is_array() && (own.empty() || own[0].is_object());
  };
  std::vector<Summary> rows;
  for (const Json& row : values_->at(key, fits, "list of rows"))
    rows.emplace_back().values_->all = row;
  return rows;
}

void Summary::put_flag(std::string_view key, bool value) { values_->all[key] = value; }
void Summary::put(std::string_view key, std::int64_t value) { values_->all[key] = value; }
void Summary::put(std::string_view key, double value) { values_->all[key] = value; }
void Summary::put(std::string_view key, std::string_view value) { values_->all[key] = value; }
void Summary::put(std::string_view key, const std::vector<std::string>& values) {
  values_->all[key] = values;
}
void Summary::put(std::string_view key, const Summary& part) {
  values_->all[key] = part.values_->all;
}

void Summary::put(std::string_view key, const std::vector<Summary>& rows) {
  Json& list = values_->all[key] = Json::array();
  for (const Summary& row : rows) list.push_back(row.values_->all);
}

Summary& Summary::add(const Summary& more) {
  for (const auto& item : more.values_->all.items()) values_->all[item.key()] = item.value();
  for (const auto& item : more.values_->listed_instead.items())
    values_->listed_instead[item.key()] = item.value();
  return *this;
}

Summary& Summary::add_details(std::string_view key, const std::vector<Summary>& rows) {
  values_->listed_instead[key] = values_->all.value(key, Json());
  return add(key, rows);
}

Summary& Summary::add_from(const Summary& other, std::string_view key) {
  if (!other.has(key)) return *this;
  const Json& theirs = other.values_->all[key];
  Json& own = values_->all[key];
  if (own.is_array() && theirs.is_array())
    own.insert(own.end(), theirs.begin(), theirs.end());
  else
    own = theirs;
  return *this;
}

Summary Summary::parse(const std::string& json) {
  Summary summary;
  if (Json all = parse_json(json); all.is_object()) summary.values_->all = std::move(all);
  return summary;
}

bool Summary::has(std::string_view key) const { return values_->all.contains(key); }

std::string Summary::json() const { return json_text(values_->all); }

std::string Summary::listing() const {
  std::string text;
  for (const auto& item : values_->all.items()) {
    const bool detailed = values_->listed_instead.contains(item.key());
    const Json& value = detailed ? values_->listed_instead[item.key()] : item.value();
    if (detailed && value.is_null()) continue;
    const bool rows = value.is_array() && !value.empty() && value.front().is_object();
    text += item.key() + (rows ? ":\n" + table(value) : ": " + plain(value)) + "\n";
  }
  return text;
}

}  // namespace wend
