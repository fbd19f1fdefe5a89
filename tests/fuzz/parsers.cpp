// libFuzzer's target for every parser that Wend has of its own. Only `Error` may come out of one.
#include <cstdint>
#include <cstdlib>

#include "core/error.hpp"
#include "core/text.hpp"
#include "cost/transfer.hpp"
#include "io/table_numbers.hpp"

namespace {
template <class Parse>
void survive(Parse parse) {
  try {
    parse();
  } catch (const wend::Error&) {
    return;
  }
}
}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  survive([&] {
    const wend::Table table = wend::parse_table(
        "fuzz", text, [](const wend::Row& row) { return row.size() > 1 && row.size() != 19; }, "");
    for (const wend::Row& row : table.rows)
      if (row.size() != table.header.size()) std::abort();
    for (std::size_t column = 0; column < table.header.size(); ++column)
      survive([&] { wend::column_numbers(table, column, 0); });
  });
  survive([&] { wend::Transfer(text).closed_at(5)(3); });
  survive([&] { wend::to_box(text, ""); });
  if (wend::escape_xml(text).find_first_of("<>\"") != std::string::npos) std::abort();
  return 0;
}
