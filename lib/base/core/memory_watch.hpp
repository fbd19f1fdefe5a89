#pragma once

#include <functional>
#include <string>

namespace wend {

/// What this process holds in memory now.
double resident_bytes();
double peak_resident_bytes();
/// What it holds without the tiles of arrays that are kept in files.
double untiled_resident_bytes();

/// Gives the system back what has been freed, after work on very many small things.
void release_free_memory();

/// Says that the job is all that the process does, so that what the process holds counts against
/// its cap.
void count_whole_process();

/// Notes how much went to the scratch folder and came back. If nothing did and the process has a
/// cap, notes its estimate beside its peak.
void note_memory_use();

/// Estimates can be wrong, so a thread also watches the memory in use. Near the cap it sends
/// tiles away. If the cap is passed all the same, it calls `stop` with a message, and `stop` must
/// end the process.
void watch_memory(double cap_bytes, std::function<void(const std::string& message)> stop);

}  // namespace wend
