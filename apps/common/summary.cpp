#include "common/summary.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "io/crs.hpp"

namespace wend {

using Json = nlohmann::ordered_json;

struct Summary::Values {
  Json all = Json::object();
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
  if (!value.is_structured()) return value.dump();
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

Summary::Summary() : values_(std::make_shared<Values>()) {}

void Summary::put_flag(const std::string& key, bool value) { values_->all[key] = value; }
void Summary::put(const std::string& key, std::int64_t value) { values_->all[key] = value; }
void Summary::put(const std::string& key, double value) { values_->all[key] = value; }
void Summary::put(const std::string& key, std::string_view value) { values_->all[key] = value; }
void Summary::put(const std::string& key, const std::vector<std::string>& values) {
  values_->all[key] = values;
}
void Summary::put(const std::string& key, const Summary& part) {
  values_->all[key] = part.values_->all;
}

void Summary::put(const std::string& key, const std::vector<Summary>& rows) {
  Json& list = values_->all[key] = Json::array();
  for (const Summary& row : rows) list.push_back(row.values_->all);
}

Summary& Summary::add(const Frame& frame) {
  return add("crs", describe_crs(frame.crs))
      .add("width", frame.width)
      .add("height", frame.height)
      .add("cell_size", frame.cell_size);
}

Summary& Summary::add(const Tally& people) {
  Summary reasons;
  for (const auto& [reason, count] : people.reasons) reasons.add(reason, count);
  std::vector<Summary> largest;
  for (const auto& [name, reason, count] : people.largest)
    largest.push_back(Summary().add("name", name).add("people", count).add("reason", reason));
  return add("people_read", people.read())
      .add("people_placed", people.placed)
      .add("people_left_out", people.left_out())
      .add("people_left_out_by_reason", reasons)
      .add("largest_left_out", largest);
}

Summary& Summary::copy(const Summary& other, const std::string& key) {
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
  if (Json all = Json::parse(json, nullptr, false); all.is_object())
    summary.values_->all = std::move(all);
  return summary;
}

bool Summary::has(const std::string& key) const { return values_->all.contains(key); }

std::string Summary::json() const {
  return values_->all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string Summary::text() const {
  std::string text;
  for (const auto& item : values_->all.items()) {
    const Json& value = item.value();
    const bool rows = value.is_array() && !value.empty() && value.front().is_object();
    text += item.key() + (rows ? ":\n" + table(value) : ": " + plain(value)) + "\n";
  }
  return text;
}

std::vector<Summary> Summary::rows_of(const Layer& layer) {
  std::vector<Summary> rows;
  for (const Feature& feature : layer.features) {
    Summary& row = rows.emplace_back();
    for (std::size_t i = 0; i < layer.fields.size(); ++i)
      std::visit(
          [&]<class T>(const T& value) {
            if constexpr (std::is_same_v<T, std::monostate>)
              row.add(layer.fields[i].name, std::nan(""));
            else
              row.add(layer.fields[i].name, value);
          },
          feature.values[i]);
  }
  return rows;
}

}  // namespace wend
