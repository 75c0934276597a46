// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/sheet.h"

#include "core/stated-limits.h"

#include <algorithm>
#include <cmath>
#include <regex>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

constexpr size_t LONGEST_NUMBER = 60;
/// Bytes that are looked at to tell why a table has no header.
constexpr size_t LONGEST_TOP = 2000;

/// For a message on a bad cell, if the table can do without its column.
std::string
WayOut(const SheetColumn& column)
{
    const std::set<std::string> optional{"depth", "z", "above_bottom", "name", "radius", "spread"};
    return optional.count(column.role) == 0 ? ""
                                            : "; mend the cell, or leave the column out with " +
                                                  ColumnsOption({{column.role, ""}});
}

} // namespace

std::pair<std::string, std::optional<double>>
WithoutUnit(const std::string& field, Quantity quantity)
{
    const size_t end = field.find_last_of("0123456789") + 1;
    const std::map<std::string, double>& units = UnitsOf(quantity);
    const auto unit = units.find(Lowered(Trimmed(field.substr(end))));
    if (unit == units.end())
    {
        return {field, std::nullopt};
    }
    return {field.substr(0, end), unit->second};
}

std::optional<double>
ReadNumber(const std::string& field, char decimalMark)
{
    static const std::regex withPoint(
        R"([-+]?(([1-9]\d{0,2}([,']\d{3})+|\d+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?)");
    if (field.size() > LONGEST_NUMBER)
    {
        return std::nullopt;
    }
    // An apostrophe stands for every kind of space between digits.
    std::string text = Replaced(
        field,
        {{"−", "-"}, {"–", "-"}, {"\xc2\xa0", "'"}, {"\xe2\x80\xaf", "'"}, {"’", "'"}, {" ", "'"}});
    for (char& letter : text)
    {
        if (decimalMark == ',' && (letter == ',' || letter == '.'))
        {
            letter = letter == ',' ? '.' : ',';
        }
    }
    if (!std::regex_match(text, withPoint))
    {
        return std::nullopt;
    }
    text.erase(std::remove_if(text.begin(),
                              text.end(),
                              [](char letter) { return letter == ',' || letter == '\''; }),
               text.end());
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double value = 0;
    return stream >> value ? std::optional(value) : std::nullopt;
}

Sheet::Sheet(std::string path,
             SheetLayout layout,
             SheetKind kind,
             std::map<std::string, std::string> given,
             std::string rowWord)
    : m_path(std::move(path)),
      m_layout(std::move(layout)),
      m_kind(kind),
      m_given(std::move(given)),
      m_rowWord(std::move(rowWord)),
      m_columns(RecogniseHeadings(m_layout.header.fields, kind, m_given))
{
    for (const ColumnRole& role : ColumnRoles())
    {
        // Deliveries may stand in a channel table, or in another beside it.
        if (role.sheet == kind && role.quantity != Quantity::FRACTION && IsGiven(role.key) &&
            !m_given[role.key].empty() && Best(role.key).empty())
        {
            std::string headings;
            for (const SheetColumn& column : m_columns)
            {
                headings += " '" + column.heading + "'";
            }
            RefuseHeader("no column '" + m_given[role.key] + "' is there for the " + role.key +
                         "; the headings are" + headings);
        }
    }
    if (Rows().empty())
    {
        RefuseHeader("no rows follow the header");
    }
    FindDecimalMark();
}

std::optional<Sheet>
Sheet::Find(const std::string& path,
            const std::string& text,
            SheetKind kind,
            const std::map<std::string, std::string>& given,
            Reading& reading)
{
    std::optional<SheetLayout> layout = At(path, [&] { return FindLayout(text, kind, given); });
    if (!layout)
    {
        return std::nullopt;
    }
    if (const std::vector<size_t>& lines = layout->commentedOut; !lines.empty())
    {
        reading.warnings.push_back(
            path + ": line " + std::to_string(lines[0]) + ": left out a row that is commented out" +
            (lines.size() > 1 ? ", and " + std::to_string(lines.size() - 1) + " more" : ""));
    }
    Sheet sheet(path, std::move(*layout), kind, given);
    return sheet.IsComplete() ? std::optional(std::move(sheet)) : std::nullopt;
}

bool
Sheet::IsComplete() const
{
    const std::vector<Wording> sets = RequiredRoles(m_kind);
    return std::any_of(sets.begin(), sets.end(), [&](const Wording& roles) {
        return std::none_of(roles.begin(), roles.end(), [&](const std::string& role) {
            return Best(role).empty();
        });
    });
}

std::vector<SheetColumn>
Sheet::Best(const std::string& role) const
{
    std::vector<SheetColumn> best;
    std::pair<bool, Claim> bestRank;
    for (const SheetColumn& column : m_columns)
    {
        if (column.role != role)
        {
            continue;
        }
        const std::pair rank(
            std::all_of(Rows().begin(),
                        Rows().end(),
                        [&](const CsvRow& row) { return Cell(row, column).empty(); }),
            column.claim);
        if (best.empty() || rank < bestRank)
        {
            best.clear();
            bestRank = rank;
        }
        if (rank == bestRank)
        {
            best.push_back(column);
        }
    }
    return best;
}

std::optional<SheetColumn>
Sheet::Only(const std::string& role) const
{
    const std::vector<SheetColumn> best = Best(role);
    if (best.size() > 1)
    {
        RefuseTie(best[0], best[1]);
    }
    return best.empty() ? std::nullopt : std::optional(best[0]);
}

std::map<std::string, SheetColumn>
Sheet::Take(const std::vector<std::string>& roles, Reading& reading) const
{
    std::map<std::string, SheetColumn> columns;
    std::vector<SheetColumn> used;
    for (const std::string& role : roles)
    {
        if (const std::optional<SheetColumn> column = Only(role))
        {
            columns[role] = used.emplace_back(*column);
        }
    }
    WarnOfUnused(used, reading);
    return columns;
}

void
Sheet::RefuseTie(const SheetColumn& first, const SheetColumn& second) const
{
    RefuseHeader("both '" + first.heading + "' and '" + second.heading + "' give the " +
                 (first.role == second.role ? first.role : "depth") + "; " +
                 (m_kind == SheetKind::TIMETABLE || first.heading == second.heading
                      ? "rename one"
                      : "choose with " + ColumnsOption({{first.role, first.heading}}) + " or " +
                            ColumnsOption({{second.role, second.heading}})));
}

void
Sheet::RequireKnownUnit(const SheetColumn& column) const
{
    if (!column.unknownUnit)
    {
        return;
    }
    const std::string unit = UnitName(column.quantity, 1);
    const std::string stated =
        Trimmed(column.heading.substr(0, column.heading.find_first_of("(["))) + " (" + unit + ")";
    RefuseHeader("the unit of '" + column.heading + "' is unknown; state it as in " +
                 (m_kind == SheetKind::TIMETABLE ? "'" + stated + "'"
                                                 : ColumnsOption({{column.role, stated}})));
}

/// One number that can be read only one way settles it for the file.
void
Sheet::FindDecimalMark()
{
    std::vector<SheetColumn> numeric;
    for (const ColumnRole& role : ColumnRoles())
    {
        const std::vector<SheetColumn> best =
            role.quantity == Quantity::TEXT ? std::vector<SheetColumn>() : Best(role.key);
        std::copy_if(best.begin(), best.end(), std::back_inserter(numeric), [](const auto& column) {
            return column.claim != Claim::DOUBTFUL;
        });
    }
    std::optional<char> ofAngles;
    for (const CsvRow& row : Rows())
    {
        for (const SheetColumn& column : numeric)
        {
            const std::string field = WithoutUnit(Cell(row, column), column.quantity).first;
            const size_t mark = field.find_first_of(".,");
            if (mark == std::string::npos)
            {
                continue;
            }
            if (column.quantity == Quantity::ANGLE)
            {
                // No angle has thousands.
                ofAngles = ofAngles.value_or(field[mark]);
            }
            else if (const bool withPoint = ReadNumber(field, '.').has_value();
                     withPoint != ReadNumber(field, ',').has_value())
            {
                m_decimalMark = withPoint ? '.' : ',';
                return;
            }
        }
    }
    m_decimalMark = ofAngles;
}

const std::string&
Sheet::Cell(const CsvRow& row, const SheetColumn& column)
{
    static const std::string none;
    return column.index < row.fields.size() ? row.fields[column.index] : none;
}

std::set<std::string>
Sheet::Cells(const SheetColumn& column) const
{
    std::set<std::string> cells;
    for (const CsvRow& row : Rows())
    {
        cells.insert(Composed(Cell(row, column)));
    }
    return cells;
}

double
Sheet::Length(const CsvRow& row, const SheetColumn& column) const
{
    const double metres = Number(row, column);
    const double written = std::trunc(metres / column.factor * (1 + 1e-12));
    const std::set<double> marks{-999999, -99999, -32768, -32767, -9999, 9999, 99999, 999999};
    if (marks.count(written) > 0 || (column.role != "z" && written == -999))
    {
        Refuse(row,
               "'" + Cell(row, column) + "' under '" + column.heading +
                   "' stands for a missing value" + WayOut(column));
    }
    return metres;
}

const std::string&
Sheet::Text(const CsvRow& row, const SheetColumn& column) const
{
    if (Cell(row, column).empty())
    {
        Refuse(row, "no value for '" + column.heading + "'" + WayOut(column));
    }
    return Cell(row, column);
}

double
Sheet::Number(const CsvRow& row, const SheetColumn& column) const
{
    RequireKnownUnit(column);
    const auto [field, factor] = WithoutUnit(Text(row, column), column.quantity);
    // Semicolons go with decimal commas, and other delimiters with points.
    const char mark = m_decimalMark.value_or(m_layout.delimiter == ';' ? ',' : '.');
    const std::optional<double> number = ReadNumber(field, mark);
    if (!number)
    {
        Refuse(row,
               "'" + Text(row, column) + "' under '" + column.heading + "' is not a number" +
                   (field.find_first_of(".,") == std::string::npos
                        ? ""
                        : std::string(" with the file's decimal mark, '") + mark + "'") +
                   WayOut(column));
    }
    if (!m_decimalMark && field.find(mark == '.' ? ',' : '.') != std::string::npos)
    {
        Refuse(row,
               "the mark in '" + field +
                   "' could stand for decimals or for thousands; save the numbers without "
                   "grouping, or with more decimals");
    }
    return *number * factor.value_or(column.factor);
}

std::string
Sheet::PlaceOf(const CsvRow& row) const
{
    return m_path + ": " + m_rowWord + " " + std::to_string(row.line);
}

std::string
Sheet::PlaceOfHeader() const
{
    return IsOfPoints() ? m_path : PlaceOf(m_layout.header);
}

void
Sheet::Refuse(const CsvRow& row, const std::string& cause) const
{
    throw InputError(PlaceOf(row) + ": " + cause);
}

void
Sheet::RefuseHeader(const std::string& cause) const
{
    throw InputError(PlaceOfHeader() + ": " + cause);
}

void
Sheet::WarnOfUnused(const std::vector<SheetColumn>& used, Reading& reading) const
{
    std::string ignored;
    for (const SheetColumn& column : m_columns)
    {
        if (!column.heading.empty() &&
            std::none_of(used.begin(), used.end(), [&](const SheetColumn& each) {
                return each.index == column.index;
            }))
        {
            ignored += " '" + column.heading + "'";
        }
    }
    if (!ignored.empty())
    {
        reading.warnings.push_back(PlaceOfHeader() + ": ignored the columns" + ignored);
    }
}

std::string
Described(const std::map<std::string, SheetColumn>& columns)
{
    std::vector<std::string> parts(MOST_HEADINGS + 1);
    for (const auto& [role, column] : columns)
    {
        const std::string unit =
            column.quantity == Quantity::FRACTION ? "" : UnitName(column.quantity, column.factor);
        parts.at(column.index) = "'" + column.heading + (unit.empty() ? "'" : "' in " + unit);
    }
    parts.erase(std::remove(parts.begin(), parts.end(), ""), parts.end());
    return Listed(parts);
}

std::string
ColumnsOption(const std::vector<std::pair<std::string, std::string>>& headings)
{
    std::string list;
    for (const auto& [role, heading] : headings)
    {
        list += (list.empty() ? "" : ",") + role + "=" + heading;
    }
    return "--columns " + ShellWord(list);
}

std::string
MissingHeader(SheetKind kind, const std::string& text, const Reading& reading)
{
    const auto named = [&](const std::string& role) {
        const auto given = reading.columns.find(role);
        return role + (given == reading.columns.end() ? "" : " ('" + given->second + "')");
    };
    const std::vector<CsvRow> top =
        SplitMatrix(Replaced(text.substr(0, LONGEST_TOP), {{"\"", ""}}));
    const std::vector<std::string> cells = top.empty() ? std::vector<std::string>() : top[0].fields;
    const auto isNumber = [](const std::string& cell) {
        return ReadNumber(cell, '.') || ReadNumber(cell, ',');
    };
    const auto numbers = std::count_if(cells.begin(), cells.end(), isNumber);
    if (numbers >= (kind == SheetKind::POSITIONS ? 2 : 1) &&
        cells.size() <= 2 + 2 * static_cast<size_t>(numbers))
    {
        return "line " + std::to_string(top[0].line) +
               ": found no header row: the first row is data. Add a header such as " +
               (kind != SheetKind::POSITIONS ? "sender,receiver,delay, or number the columns as in "
                                               "--columns sender=1,receiver=2,delay=3"
                : isNumber(cells[0]) && numbers <= 3
                    ? "x,y,z or latitude,longitude,depth, or number the columns as in --columns "
                      "x=1,y=2,z=3"
                    : "name,x,y,z or name,latitude,longitude,depth, or number the columns as in "
                      "--columns name=1,latitude=2,longitude=3,depth=4");
    }
    return "line 1: found no header row with the columns " +
           (kind == SheetKind::POSITIONS
                ? named("x") + ", " + named("y") + " or " + named("latitude") + ", " +
                      named("longitude")
                : named("sender") + ", " + named("receiver") + " and one of " + named("delay") +
                      ", " + named("gain") + ", " + named("loss") + ", " + named("delivery") +
                      " and " + named("per")) +
           "; name other headings as in --columns " + RequiredRoles(kind)[0][0] + "=HEADING," +
           RequiredRoles(kind)[0][1] + "=HEADING";
}

} // namespace ns3::delaysched
