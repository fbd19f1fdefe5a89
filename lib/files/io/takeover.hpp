#pragma once

namespace wend {

/// Makes the settings of GDAL and PROJ that hold for the whole process: their own data whatever the
/// environment says, no network, no messages, and a small cache. This is for a program that is only
/// Wend, before it starts any thread. The library never calls it.
void take_over_gdal();

}  // namespace wend
