// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/matrix-layout.h"

#include "io/read/names.h"
#include "io/read/numbers.h"

namespace ns3::delaysched
{

namespace
{

/// Bytes that tell a comment from a spreadsheet's #VALUE!
constexpr size_t LONGEST_CELL_ERROR = 8;

/// With spaces in the place of comments and brackets, and a line for each row of a printed array.
std::string
BareCells(const std::string& written)
{
    std::string text = Replaced(written, {{"],[", "\n"}, {"], [", "\n"}});
    bool comment = false;
    for (size_t at = 0; at < text.size(); ++at)
    {
        if (text[at] == '\n')
        {
            continue;
        }
        if (at == 0 || text[at - 1] == '\n')
        {
            comment = CommentMarkLength(text.substr(at, LONGEST_CELL_ERROR)) > 0;
        }
        if (comment || text[at] == '[' || text[at] == ']')
        {
            text[at] = ' ';
        }
    }
    return text;
}

/// As the last row shows it, since a title may hold any sign. Nothing for spaces.
std::optional<char>
DelimiterOfMatrix(const std::string& text)
{
    const size_t end = text.find_last_not_of(" \t\n,;");
    if (end == std::string::npos)
    {
        return std::nullopt;
    }
    const size_t start = text.rfind('\n', end) + 1;
    const std::string filled = Trimmed(text.substr(start, end - start));
    for (const char delimiter : {';', '\t', '|', ','})
    {
        if (filled.find(delimiter) != std::string::npos)
        {
            return delimiter;
        }
    }
    // The last row of a triangle may be a name and empty cells.
    const char next = text[end + 1];
    if (next != '\0' && HasAnyOf(";\t,", {&next, 1}) && text[end + 2] == next &&
        !HasAnyOf(filled, " "))
    {
        return next;
    }
    return std::nullopt;
}

/// Names differ, so cells that are all one unit, or a dash for none, are no names.
bool
IsRowOfUnits(const Strings& cells)
{
    return cells.size() > 2 && (cells.back() == "-" || IsUnitText(cells.back())) &&
           std::all_of(cells.begin() + 1, cells.end(), [&](auto& cell) {
               return cell == cells.back();
           });
}

} // namespace

std::vector<CsvRow>
SplitMatrix(const std::string& written, size_t mostCells)
{
    RequireFewCells(written, mostCells);
    const std::string text = BareCells(written);
    const std::optional<char> delimiter = DelimiterOfMatrix(text);
    std::vector<CsvRow> rows =
        delimiter ? SplitCsv(text, *delimiter)
                  : SplitCsv(Replaced(text, {{",", " "}, {";", " "}, {"\t", " "}}), ' ');
    for (CsvRow& row : rows)
    {
        while (row.fields.back().empty())
        {
            row.fields.pop_back();
        }
    }
    return rows;
}

bool
IsLeftOpen(const std::string& cell)
{
    return IsMissing(cell) || Lowered(cell) == "inf";
}

MatrixLayout::MatrixLayout(const std::string& text, Quantity quantity)
    : rows(SplitMatrix(text, MAX_SITE_CELLS)),
      m_quantity(quantity)
{
    auto body = boost::find_if(rows, [&](const CsvRow& row) { return HoldsValues(row); });
    // The first row of a triangle may be a name without values.
    if (body - rows.begin() >= 2)
    {
        const Strings& cells = body[-1].fields;
        if (std::all_of(cells.begin() + 1, cells.end(), IsLeftOpen) &&
            any_of_equal(body[-2].fields, cells[0]))
        {
            --body;
        }
    }
    if (body != rows.begin())
    {
        header = body[-1].fields;
    }
    if (body - rows.begin() >= 2 && IsRowOfUnits(header))
    {
        m_unit = Replaced(header.back(), {{"(", ""}, {")", ""}, {"-", ""}});
        header = body[-2].fields;
    }
    rows.erase(rows.begin(), body);
    for (const CsvRow& row : rows)
    {
        width = std::max(width, row.fields.size());
    }
    // A triangle without its diagonal leaves the last column empty.
    const auto inHeader = [&](const CsvRow& row) { return any_of_equal(header, row.fields[0]); };
    if (!IsSquare() && width == rows.size() && width <= MOST_HEADINGS && all_of(rows, inHeader))
    {
        ++width;
    }
    if (BeginsWithNames())
    {
        header = rows[0].fields;
        rows.erase(rows.begin());
    }
    if (IsSquare() && FirstValue() > 0)
    {
        SortRowsAsColumns();
    }
}

bool
MatrixLayout::IsSquare() const
{
    if (rows.size() < 2)
    {
        return false;
    }
    if (width == rows.size())
    {
        return any_of(rows, [&](const CsvRow& row) {
            return IsValue(row.fields[0]) || IsLeftOpen(row.fields[0]);
        });
    }
    // A name may be a number, but no fraction.
    const std::string& first = rows[0].fields[0];
    return width == rows.size() + 1 && !(IsValue(first) && HasAnyOf(first, ".,"));
}

Strings
MatrixLayout::NodeNames() const
{
    if (FirstValue() == 0)
    {
        return header.size() == rows.size() ? header : Strings();
    }
    Strings names;
    for (const CsvRow& row : rows)
    {
        names.push_back(row.fields[0]);
    }
    return names;
}

Strings
MatrixLayout::ColumnNames() const
{
    return {header.end() - std::min(rows.size(), header.size()), header.end()};
}

std::string
MatrixLayout::Corner() const
{
    const std::string corner = FirstValue() > 0 && header.size() == width ? header[0] : "";
    return m_unit.empty() ? corner : corner + " (" + m_unit + ")";
}

bool
MatrixLayout::IsValue(const std::string& cell) const
{
    return HasDigits(cell) && ReadNumber(WithoutUnit(cell, m_quantity).first).has_value();
}

/// Not a title, nor a header of words.
bool
MatrixLayout::HoldsValues(const CsvRow& row) const
{
    const size_t values = boost::count_if(row.fields, [&](auto& cell) { return IsValue(cell); });
    const size_t open = std::count_if(row.fields.begin() + 1, row.fields.end(), IsLeftOpen);
    return IsValue(row.fields[0]) || (values > 0 && 2 * (values + open) >= row.fields.size());
}

/// Whether the first row holds names that are numbers. Only the shape can tell.
bool
MatrixLayout::BeginsWithNames() const
{
    const char* marks = m_quantity == Quantity::FRACTION ? ".,%" : ".,s";
    const auto marked = [&](const std::string& cell) { return HasAnyOf(cell, marks); };
    if (rows.size() < 3 || std::any_of(rows[0].fields.begin() + 1, rows[0].fields.end(), marked))
    {
        return false;
    }
    const bool cornered = rows.size() == width && !IsValue(rows[0].fields[0]);
    REFUSE_IF(cornered && IsLeftOpen(rows[0].fields[0]) && IsLeftOpen(SheetColumn{1}.In(rows[1])),
              LineOf(rows[0]) + ": could hold names or " +
                  (m_quantity == Quantity::FRACTION ? "deliveries" : "delays") +
                  "; write 0 where a node meets itself");
    return cornered || rows.size() == width + 1;
}

/// The columns may name the nodes in another order than the rows.
void
MatrixLayout::SortRowsAsColumns()
{
    const Names columns(ColumnNames());
    std::multimap<uint32_t, const CsvRow*> byColumn;
    for (const CsvRow& row : rows)
    {
        std::optional<uint32_t> column = columns.Find(row.fields[0]);
        if (!column)
        {
            column = columns.FindAlike(row.fields[0]);
        }
        if (!column)
        {
            return;
        }
        byColumn.emplace(*column, &row);
    }
    std::vector<CsvRow> sorted;
    for (const auto& [column, row] : byColumn)
    {
        sorted.push_back(*row);
    }
    rows = std::move(sorted);
}

} // namespace ns3::delaysched
