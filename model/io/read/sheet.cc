// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/sheet.h"

#include <array>

namespace ns3::delaysched
{

namespace
{

/// What instruments and portals write for a length that they lack.
constexpr std::array MISSING_MARKS{-999999, -99999, -32768, -32767, -9999, 9999, 99999, 999999};

/// For a message on a bad cell.
std::string
WayOut(const SheetColumn& column, const std::string& cell = "")
{
    if (column.role == "loss" && (column.unknownUnit || HasAnyOf(cell, "%")))
    {
        return "; for packets lost, give " + ColumnsOption("per", column.heading);
    }
    const std::string cure = "; mend the cell, or leave the column out with ";
    const bool optional = IsOneOf(column.role, "depth|z|above_bottom|name|radius|spread");
    return optional ? cure + ColumnsOption(column.role) : "";
}

bool
IsMarkForMissing(double value, const SheetColumn& column)
{
    if (column.quantity != Quantity::LENGTH || IsOneOf(column.role, "x|y|delay"))
    {
        return false;
    }
    const double written = std::trunc(value / column.factor * (1 + 1e-12));
    // A node may well lie 999 m down.
    return any_of_equal(MISSING_MARKS, written) || (written == -999 && column.role != "z");
}

/// "'delay' in ms". The unit of a position or a fraction is left out.
std::string
HeadingAsRead(const SheetColumn& column, SheetKind kind)
{
    const std::string quoted = "'" + column.heading + "'";
    const std::string unit = UnitName(column.quantity, column.factor);
    const bool shown =
        !unit.empty() && kind != SheetKind::POSITIONS && column.quantity != Quantity::FRACTION;
    return shown ? quoted + " in " + unit : quoted;
}

} // namespace

Sheet::Sheet(const InputFile& input, SheetLayout layout, SheetQuery query)
    : file(input),
      rowWord(layout.rowWord),
      headerLine(layout.header.line),
      atHeader(layout.header.line == 0 ? "" : LineOf(layout.header) + ": "),
      rows(std::move(layout.rows)),
      columns(query.Recognise(layout.header.fields)),
      m_query(std::move(query)),
      m_delimiter(layout.delimiter)
{
    WarnOfFirst(file.path, layout.commentedOut, file.reading);
    for (const auto& [role, heading] : m_query.given)
    {
        // Deliveries may stand in a channel table, or in another beside it.
        const bool found = heading.empty() || !Best(role).empty();
        REFUSE_IF(!found && RoleNamed(role).sheet == m_query.kind &&
                      !IsOneOf(role, "delivery|per|sent|received|lost"),
                  atHeader + "no column '" + heading + "' is there for the " + role +
                      "; the headings are " + Listed(layout.header.fields));
    }
    REFUSE_IF(rows.empty(), atHeader + "no rows follow the header");
    m_decimalMark = DecimalMark();
}

std::optional<Sheet>
Sheet::Find(const InputFile& input, const SheetQuery& query)
{
    std::optional<SheetLayout> layout = FindLayout(input.text, query);
    if (!layout)
    {
        return std::nullopt;
    }
    // A row of units may have taken a required column away.
    Sheet sheet(input, std::move(*layout), query);
    return query.RequiredIn(sheet.columns).empty() ? std::nullopt : std::optional(std::move(sheet));
}

void
Sheet::Assign(const SheetColumn& column)
{
    columns.at(column.index) = column;
    if (!m_decimalMark)
    {
        m_decimalMark = DecimalMark();
    }
}

SheetColumns
Sheet::Best(const std::string& role) const
{
    std::map<std::pair<bool, Claim>, SheetColumns> ranks;
    for (const SheetColumn& column : columns)
    {
        if (column.role == role)
        {
            const bool empty = all_of(rows, [&](auto& row) { return column.In(row).empty(); });
            ranks[{empty, column.claim}].push_back(column);
        }
    }
    return ranks.empty() ? SheetColumns() : ranks.begin()->second;
}

ColumnOfRole
Sheet::Only(const Strings& roles) const
{
    ColumnOfRole only;
    for (const std::string& role : roles)
    {
        for (const SheetColumn& column : Best(role))
        {
            const auto [first, isOnly] = only.emplace(role, column);
            REFUSE_IF(!isOnly, Tie(first->second, column));
        }
    }
    return only;
}

std::string
Sheet::Use(const ColumnOfRole& byRole, const std::vector<SheetColumns>& more) const
{
    SheetColumns used;
    for (const auto& [role, column] : byRole)
    {
        used.push_back(column);
    }
    for (const SheetColumns& group : more)
    {
        used.insert(used.end(), group.begin(), group.end());
    }
    Strings taken;
    std::string ignored;
    for (const SheetColumn& column : columns)
    {
        const auto found = boost::find_if(used, [&](const SheetColumn& each) {
            return each.index == column.index;
        });
        if (found != used.end())
        {
            taken.push_back(HeadingAsRead(*found, m_query.kind));
        }
        else if (!column.heading.empty())
        {
            ignored += " '" + column.heading + "'";
        }
    }
    if (!ignored.empty())
    {
        file.Warn(atHeader + "ignored the columns" + ignored);
    }
    return Listed(taken);
}

std::string
Sheet::Tie(const SheetColumn& first, const SheetColumn& second) const
{
    std::string what = first.role == second.role ? first.role : "depth";
    if (IsOneOf(what, "sent|received|lost"))
    {
        what = "packets " + what;
    }
    const std::string tie =
        atHeader + "both '" + first.heading + "' and '" + second.heading + "' give the " + what;
    if (m_query.kind == SheetKind::TIMETABLE || first.heading == second.heading)
    {
        return tie + "; rename one";
    }
    return tie + "; choose with " + ColumnsOption(first.role, first.heading) + " or " +
           ColumnsOption(second.role, second.heading);
}

std::string
Sheet::Doubt(const SheetColumn& column, const std::string& role) const
{
    const std::string without = ColumnsOption(column.role.empty() ? role : column.role);
    return atHeader + "'" + column.heading + "' may hold the " + Replaced(role, {{"_", "'s "}}) +
           "; take it with " + ColumnsOption(role, column.heading) +
           (IsOneOf(role, "x|y") ? "" : ", or leave it out with " + without);
}

void
Sheet::RequireKnownUnit(const SheetColumn& column) const
{
    if (!column.unknownUnit)
    {
        return;
    }
    // Where there is a choice, to name one unit would invite the wrong one.
    const bool choice = UnitsOf(column.quantity).size() > 1;
    const std::string stated = column.Stating(choice ? "UNIT" : KnownUnits(column.quantity));
    throw InputError(atHeader + "the unit of '" + column.heading + "' is unknown; state it as in " +
                     (m_query.kind == SheetKind::TIMETABLE ? "'" + stated + "'"
                                                           : ColumnsOption(column.role, stated)) +
                     (choice ? ", with one of " + KnownUnits(column.quantity) : "") +
                     (column.role == "loss" ? WayOut(column) : ""));
}

/// One number that can be read only one way settles it for the file.
std::optional<char>
Sheet::DecimalMark() const
{
    SheetColumns numeric;
    for (const ColumnRole& role : ColumnRoles())
    {
        const SheetColumns best = Best(role.key);
        numeric.insert(numeric.end(), best.begin(), best.end());
    }
    boost::remove_erase_if(numeric, [](const SheetColumn& column) { return !column.IsMeasure(); });
    std::optional<char> ofAngles;
    for (const CsvRow& row : rows)
    {
        for (const SheetColumn& column : numeric)
        {
            const std::string field = WithoutUnit(column.In(row), column.quantity).first;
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
            else if (ReadNumber(field, ".").has_value() != ReadNumber(field, ",").has_value())
            {
                return ReadNumber(field, ".") ? '.' : ',';
            }
        }
    }
    return ofAngles;
}

std::set<std::string>
Sheet::Cells(const SheetColumn& column) const
{
    std::set<std::string> cells;
    for (const CsvRow& row : rows)
    {
        cells.insert(Composed(column.In(row)));
    }
    return cells;
}

const std::string&
Sheet::Text(const CsvRow& row, const SheetColumn& column) const
{
    REFUSE_IF(column.In(row).empty(),
              PlaceOf(row) + ": no value for '" + column.heading + "'" + WayOut(column));
    return column.In(row);
}

double
Sheet::Number(const CsvRow& row, const SheetColumn& column) const
{
    RequireKnownUnit(column);
    const auto [field, factor] = WithoutUnit(Text(row, column), column.quantity);
    // Semicolons go with decimal commas, and other delimiters with points.
    const std::string mark(1, m_decimalMark.value_or(m_delimiter == ';' ? ',' : '.'));
    const std::optional<double> number = ReadNumber(field, mark);
    REFUSE_IF(!number,
              About(row, column) + "is not a number" +
                  (HasAnyOf(field, ".,") ? " with the file's decimal mark, '" + mark + "'" : "") +
                  WayOut(column, field));
    REFUSE_IF(!m_decimalMark && HasAnyOf(field, mark == "." ? "," : "."),
              PlaceOf(row) + ": the mark in '" + field +
                  "' could stand for decimals or for thousands; save the numbers without grouping, "
                  "or with more decimals");

    const double value = *number * factor.value_or(column.factor);
    REFUSE_IF(IsMarkForMissing(value, column),
              About(row, column) + "stands for a missing value" + WayOut(column));
    return value;
}

} // namespace ns3::delaysched
