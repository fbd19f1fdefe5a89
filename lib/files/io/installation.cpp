#include "io/installation.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>

#include "core/text.hpp"

namespace wend {
namespace {

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::filesystem::path folder_of_library(const char* symbol) {
  Dl_info library{};
  std::error_code ignored;
  if (dladdr(dlsym(RTLD_DEFAULT, symbol), &library) == 0) return {};
  return std::filesystem::canonical(library.dli_fname, ignored).parent_path();
}

/// The folder `share` of a library in lib, or in lib/ARCHITECTURE, that holds a file.
std::string shared_folder(const std::filesystem::path& library, const char* name,
                          const char* file) {
  std::error_code ignored;
  for (const auto& prefix : {library.parent_path(), library.parent_path().parent_path()})
    if (std::filesystem::exists(prefix / "share" / name / file, ignored))
      return prefix / "share" / name;
  return {};
}

bool lies_beside_a_gdal(const std::filesystem::path& plugins) {
  std::error_code ignored;
  for (const auto& file : std::filesystem::directory_iterator(plugins / "..", ignored))
    if (file.path().filename().string().starts_with("libgdal.")) return true;
  return false;
}

}  // namespace

std::string use_own_installation() {
  // The folders in the environment come second, for any grids that they hold.
  std::vector<std::string> folders{
      shared_folder(folder_of_library("proj_context_create"), "proj", "proj.db"),
      variable("PROJ_DATA"), variable("PROJ_LIB")};
  if (!variable("WEND_PROJ_DATA").empty()) folders = {variable("WEND_PROJ_DATA")};
  std::erase(folders, "");
  std::string paths = join(folders, ":");
  for (const char* name : {"PROJ_DATA", "PROJ_LIB"})
    if (!paths.empty()) setenv(name, paths.c_str(), 1);
  const std::filesystem::path gdal = folder_of_library("GDALAllRegister");
  if (const std::string data = shared_folder(gdal, "gdal", "gdalvrt.xsd"); !data.empty())
    setenv("GDAL_DATA", data.c_str(), 1);
  std::vector<std::string> plugins = split(variable("GDAL_DRIVER_PATH"), ':');
  std::erase_if(plugins, [](const std::string& folder) {
    return folder.empty() || lies_beside_a_gdal(folder);
  });
  if (plugins.empty())
    unsetenv("GDAL_DRIVER_PATH");
  else
    setenv("GDAL_DRIVER_PATH", join(plugins, ":").c_str(), 1);
  return paths;
}

}  // namespace wend
