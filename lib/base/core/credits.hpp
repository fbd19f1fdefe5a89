#pragma once

#include <string>
#include <vector>

namespace wend {

// Who must be named on all that is made from their data. A job gathers the credits of the files
// that it reads, and puts them into every file that it writes.

constexpr const char* kOpenStreetMapAddress = "openstreetmap.org/copyright";
constexpr const char* kOpenStreetMap =
    "\u00a9 OpenStreetMap contributors, ODbL, openstreetmap.org/copyright";
constexpr const char* kOverture = "Overture Maps Foundation, ODbL";
constexpr const char* kGeoNames = "GeoNames, CC BY 4.0";
constexpr const char* kGlobalHumanSettlement = "GHSL, European Commission, CC BY 4.0";
std::string world_cover_credit(int year);
/// As article 6 of its licence words it, for the model of 30 or of 90 m.
std::string copernicus_credit(int cell_size_m);

/// A table has no metadata, so its credit goes in a file of its name with this added.
constexpr const char* kCreditEnding = ".credit";

/// Several have a line each.
void add_credit(const std::string& credit);
/// A credit that a file's format or metadata shows.
void add_credit_of(const std::string& path, const std::string& credit);
/// Those that a publisher's own whole name for a file, or for a `member` of it, tells of, and those
/// that stand in a file beside it.
void add_credits_by_name(const std::string& path, const std::string& member = "");
/// Leaves out all that a file has shown or will show.
void drop_credits_of(const std::string& path);

/// In alphabetical order.
std::vector<std::string> credits();

}  // namespace wend
