#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"
#include "io/table_numbers.hpp"

namespace wend {

namespace {
Table parse(const std::string& text) {
  return parse_table(
      "t.csv", text, [](const Row& row) { return find_column(row, {"name"}).has_value(); },
      "a name");
}

std::vector<std::optional<double>> numbers(const std::string& cells, char mark = 0) {
  std::string text = "name|n\n";
  for (const std::string& cell : split(cells, '/')) text += "x|" + cell + "\n";
  return column_numbers(parse(text), 1, mark);
}

TEST(Table, StrayQuotesSwallowNoRowAndRealOnesSpanLines) {
  const Table table =
      parse("name,n\n\"Lone,1\n6\" pipe,2\n\"Two\nlines, \"\"quoted\"\"\",3\nlast,4");
  EXPECT_EQ(
      table.rows,
      (std::vector<Row>{
          {"\"Lone", "1"}, {"6\" pipe", "2"}, {"Two\nlines, \"quoted\"", "3"}, {"last", "4"}}));
  EXPECT_EQ(table.lines, (std::vector<std::size_t>{2, 3, 4, 6}));
}

TEST(Table, AStrayByteSpoilsNoOtherLine) {
  EXPECT_EQ(decode_text("t", "Zürich\nM\xe9rl\n"), "Zürich\nMérl\n");
}

TEST(Table, ARowWithTooManyFieldsIsAnError) { EXPECT_THROW(parse("name,n\nBig,12,345\n"), Error); }

TEST(Table, AnEndlessLineIsRefused) {
  EXPECT_THROW(parse("name,n\n" + std::string(2 << 20, 'x')), Error);
}

TEST(Table, AColumnShowsItsOwnDecimalMark) {
  using Numbers = std::vector<std::optional<double>>;
  EXPECT_EQ(numbers("1.234/1.234.567/12"), (Numbers{1234, 1234567, 12}));
  EXPECT_EQ(numbers("1.234/0.5"), (Numbers{1.234, 0.5}));
  EXPECT_EQ(numbers("1 234,5/1'000/NA/\u22122"), (Numbers{1234.5, 1000, {}, -2}));
  EXPECT_THROW(numbers("1.234/12"), Error);
  EXPECT_EQ(numbers("1.234/12", ','), (Numbers{1234, 12}));
  EXPECT_THROW(numbers("12/many"), Error);
}

TEST(Text, FormulasAndMarkupStayText) {
  EXPECT_EQ(escape_csv("=1+1"), "\"'=1+1\"");
  EXPECT_EQ(escape_csv("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(escape_xml("<b>&\"'"), "&lt;b&gt;&amp;&quot;&#39;");
}

TEST(Memory, AContainersLimitIsTheTightestOfItsAncestors) {
  const std::filesystem::path root = testing::TempDir() + "wend-cgroup-" + std::to_string(getpid());
  std::filesystem::create_directories(root / "pod" / "job");
  std::ofstream(root / "pod" / "memory.max") << "500000000\n";
  std::ofstream(root / "pod" / "job" / "memory.max") << "max\n";
  EXPECT_EQ(container_limit(root, "/pod/job"), 5e8);
  std::filesystem::remove_all(root);
}
}  // namespace

}  // namespace wend
