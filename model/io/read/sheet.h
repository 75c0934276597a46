// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHEET_H
#define DELAY_SCHED_SHEET_H

#include "io/read/numbers.h"
#include "io/read/sheet-layout.h"

namespace ns3::delaysched
{

/// A table whose columns have roles. Its errors are InputErrors that name the line.
class Sheet
{
  public:
    Sheet(const InputFile& input, SheetLayout layout, SheetQuery query);

    /// Nothing if the text has no header of this kind.
    static std::optional<Sheet> Find(const InputFile& input, const SheetQuery& query);

    /// Whether the user named the role's column, or said that there is none.
    bool IsGiven(const std::string& role) const
    {
        return m_query.given.count(role) > 0;
    }

    /// Gives a column the role that only its cells have shown.
    void Assign(const SheetColumn& column);

    /// The columns with the best claim to the role. An empty column gives way to any other.
    SheetColumns Best(const std::string& role) const;
    /// The best column of each of these roles that has one. Refuses a tie.
    ColumnOfRole Only(const Strings& roles) const;
    /// Warns of all other columns. \return "'src', 'delay' in s"; a position's unit is left out
    std::string Use(const ColumnOfRole& byRole, const std::vector<SheetColumns>& more = {}) const;
    /// The message for two columns that claim the same.
    std::string Tie(const SheetColumn& first, const SheetColumn& second) const;
    /// The message for a column that may have the role, and may not.
    std::string Doubt(const SheetColumn& column, const std::string& role) const;
    void RequireKnownUnit(const SheetColumn& column) const;

    /// The different texts that stand in the column.
    std::set<std::string> Cells(const SheetColumn& column) const;
    /// Refuses an empty cell.
    const std::string& Text(const CsvRow& row, const SheetColumn& column) const;
    /// In the base unit. The cell may carry a unit of its own. Refuses marks for a missing length.
    double Number(const CsvRow& row, const SheetColumn& column) const;

    static bool StatesUnit(const CsvRow& row, const SheetColumn& column)
    {
        return column.hasUnit || WithoutUnit(column.In(row), column.quantity).second;
    }

    /// "line 3"
    std::string PlaceOf(const CsvRow& row) const
    {
        return rowWord + " " + std::to_string(row.line);
    }

    /// "line 3: 'x' under 'depth' ", to begin a message.
    std::string About(const CsvRow& row, const SheetColumn& column) const
    {
        return PlaceOf(row) + ": '" + column.In(row) + "' under '" + column.heading + "' ";
    }

    const InputFile& file;
    std::string rowWord;
    size_t headerLine;
    std::string atHeader; ///< "line 1: ", to begin a message; a map format has no header
    std::vector<CsvRow> rows;
    SheetColumns columns;

  private:
    std::optional<char> DecimalMark() const;

    SheetQuery m_query;
    char m_delimiter;
    std::optional<char> m_decimalMark; ///< if a number shows it
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHEET_H
