// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SHEET_H
#define DELAY_SCHED_SHEET_H

#include "io/read/sheet-layout.h"
#include "io/text-files.h"

#include <set>

namespace ns3::delaysched
{

/// Splits "30 m" into its number and, if the quantity has that unit, its factor.
std::pair<std::string, std::optional<double>> WithoutUnit(const std::string& field,
                                                          Quantity quantity);

/// The number, if the field is one with this decimal mark.
std::optional<double> ReadNumber(const std::string& field, char decimalMark);

/// A table whose columns have roles. Its errors are InputErrors that name the file and the line.
class Sheet
{
  public:
    /// `given` is the user's heading for a role; `rowWord` is what the file's rows are called.
    Sheet(std::string path,
          SheetLayout layout,
          SheetKind kind,
          std::map<std::string, std::string> given,
          std::string rowWord = "line");

    /// Nothing if the text has no header of this kind.
    static std::optional<Sheet> Find(const std::string& path,
                                     const std::string& text,
                                     SheetKind kind,
                                     const std::map<std::string, std::string>& given,
                                     Reading& reading);

    const std::vector<SheetColumn>& Columns() const
    {
        return m_columns;
    }

    const std::vector<CsvRow>& Rows() const
    {
        return m_layout.rows;
    }

    /// Whether the user named the role's column, or said that there is none.
    bool IsGiven(const std::string& role) const
    {
        return m_given.count(role) > 0;
    }

    /// Whether it has a set of required roles. A row of units, or the user, may have taken one
    /// away.
    bool IsComplete() const;

    /// The columns with the best claim to the role. An empty column gives way to any other.
    std::vector<SheetColumn> Best(const std::string& role) const;
    /// The best column, if there is any. Refuses a tie.
    std::optional<SheetColumn> Only(const std::string& role) const;
    /// The only column of each of these roles that has one. Warns of all other columns.
    std::map<std::string, SheetColumn> Take(const std::vector<std::string>& roles,
                                            Reading& reading) const;
    [[noreturn]] void RefuseTie(const SheetColumn& first, const SheetColumn& second) const;
    void RequireKnownUnit(const SheetColumn& column) const;

    /// Empty where the row is too short.
    static const std::string& Cell(const CsvRow& row, const SheetColumn& column);
    /// The different texts that stand in the column.
    std::set<std::string> Cells(const SheetColumn& column) const;
    /// Refuses an empty cell.
    const std::string& Text(const CsvRow& row, const SheetColumn& column) const;
    /// In the base unit. The cell may carry a unit of its own.
    double Number(const CsvRow& row, const SheetColumn& column) const;
    /// A height, a depth or a radius. Refuses the numbers that mark a missing one.
    double Length(const CsvRow& row, const SheetColumn& column) const;

    /// Whether the rows are the points of a map format, and not a table's.
    bool IsOfPoints() const
    {
        return m_layout.header.line == 0;
    }

    /// "FILE: line N"
    std::string PlaceOf(const CsvRow& row) const;
    std::string PlaceOfHeader() const;
    [[noreturn]] void Refuse(const CsvRow& row, const std::string& cause) const;
    [[noreturn]] void RefuseHeader(const std::string& cause) const;
    void WarnOfUnused(const std::vector<SheetColumn>& used, Reading& reading) const;

  private:
    void FindDecimalMark();

    std::string m_path;
    SheetLayout m_layout;
    SheetKind m_kind;
    std::map<std::string, std::string> m_given;
    std::string m_rowWord;
    std::vector<SheetColumn> m_columns;
    std::optional<char> m_decimalMark; ///< if a number shows it
};

/// "'src', 'delay' in s", with the units that bare numbers are taken in.
std::string Described(const std::map<std::string, SheetColumn>& columns);

/// "--columns 'depth=Sensor depth'", as one would type it.
std::string ColumnsOption(const std::vector<std::pair<std::string, std::string>>& headings);

/// Says which columns a header of this kind needs, and how to name them.
std::string MissingHeader(SheetKind kind, const std::string& text, const Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SHEET_H
