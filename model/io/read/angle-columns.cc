// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/angles.h"
#include "io/read/coordinates.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Two columns say the same if they differ by no more than rounding to a second.
constexpr double SAME_DEGREES = 3e-4;

/// One column of degrees, with those of its minutes, seconds and hemisphere.
class AngleColumns
{
  public:
    AngleColumns(const Sheet& sheet, const SheetColumn& degrees)
        : m_sheet(sheet),
          m_role(degrees.role),
          m_bearing(m_role == "latitude" ? Bearing::LATITUDE : Bearing::LONGITUDE),
          m_columns{degrees}
    {
        sheet.RequireKnownUnit(degrees);
        FindParts();
        const size_t parts = m_columns.size();
        FindHemisphere();
        for (const CsvRow& row : sheet.Rows())
        {
            std::string text;
            for (size_t part = 0; part < m_columns.size(); ++part)
            {
                // The cell's own letter makes the hemisphere's column needless.
                if (part < parts || !Parsed(row, text).named)
                {
                    text += (part == 0 ? "" : " ") + sheet.Text(row, m_columns[part]);
                }
            }
            m_texts.push_back(text);
            m_angles.push_back(Parsed(row, text));
        }
    }

    /// Whether the minutes have a column of their own.
    bool IsSplit() const
    {
        return m_columns.size() > 1 && m_columns[1].quantity == Quantity::ANGLE;
    }

    /// 1 if the numbers show that they are ddmm.mm as in NMEA, and 2 if ddmmss.ss.
    size_t Packed() const
    {
        size_t packed = 0;
        for (const WrittenAngle& angle : m_angles)
        {
            if (angle.wholeDigits >= 4 && (angle.named || m_columns[0].sexagesimal))
            {
                const size_t withMinutes = m_bearing == Bearing::LATITUDE ? 4 : 5;
                packed = std::max<size_t>(packed, angle.wholeDigits > withMinutes ? 2 : 1);
            }
        }
        return packed;
    }

    Coordinate Read(size_t packed) const
    {
        const SheetColumn& column = m_columns[0];
        Coordinate coordinate{{}, m_columns};
        for (size_t index = 0; index < m_angles.size(); ++index)
        {
            const WrittenAngle& angle = m_angles[index];
            const double degrees = Placed(m_sheet.Rows()[index], m_texts[index], [&] {
                const double value = DegreesOf(angle, packed) * (angle.named ? 1 : column.factor);
                if (angle.named.value_or(m_bearing) != m_bearing)
                {
                    throw InputError("has the other angle's hemisphere; are the columns swapped?");
                }
                const bool lone = packed == 0 && angle.wholeDigits > 0;
                if (lone &&
                    (angle.wholeDigits >= 4 || (column.sexagesimal && value != std::floor(value))))
                {
                    const std::string name =
                        Trimmed(column.heading.substr(0, column.heading.find_first_of("([")));
                    throw InputError(angle.wholeDigits >= 4
                                         ? "has too many digits for degrees; if it is degrees and "
                                           "minutes in one number, give " +
                                               ColumnsOption({{m_role, name + " (ddmm)"}})
                                         : "is one number under a heading for degrees and minutes; "
                                           "if it is degrees, give " +
                                               ColumnsOption({{m_role, name + " (deg)"}}));
                }
                if (std::abs(value) > (m_bearing == Bearing::LATITUDE ? 90 : 360))
                {
                    throw InputError(
                        "is out of range; are the columns swapped, or not in degrees?");
                }
                return value;
            });
            coordinate.values.push_back(degrees);
        }
        return coordinate;
    }

  private:
    template <typename Action>
    auto Placed(const CsvRow& row, const std::string& text, const Action& action) const
        -> decltype(action())
    {
        try
        {
            return action();
        }
        catch (const InputError& error)
        {
            m_sheet.Refuse(row,
                           "the " + m_role + " '" + text + "' under '" + m_columns[0].heading +
                               "' " + error.what());
        }
    }

    WrittenAngle Parsed(const CsvRow& row, const std::string& text) const
    {
        return Placed(row, text, [&] { return ParseAngle(text); });
    }

    /// Of the columns that fit, the nearest to the degrees, and rather on their right.
    template <typename Fits>
    std::optional<SheetColumn> Nearest(const Fits& fits) const
    {
        const auto distance = [&](const SheetColumn& column) {
            const size_t own = m_columns[0].index;
            return column.index > own ? column.index - own : 3 * (own - column.index) + 1;
        };
        std::optional<SheetColumn> nearest;
        for (const SheetColumn& column : m_sheet.Columns())
        {
            if (fits(column) && (!nearest || distance(column) < distance(*nearest)))
            {
                nearest = column;
            }
        }
        return nearest;
    }

    /// Whether each cell is one number: a whole one, or one that could be minutes.
    bool AllCells(const SheetColumn& column, bool whole) const
    {
        const std::set<std::string> cells = m_sheet.Cells(column);
        return std::all_of(cells.begin(), cells.end(), [&](const std::string& cell) {
            try
            {
                const std::vector<double> parts =
                    ParseAngle(Replaced(cell, {{"'", ""}, {"′", ""}})).parts;
                return parts.size() == 1 &&
                       (whole ? parts[0] == std::floor(parts[0]) : parts[0] < 60);
            }
            catch (const InputError&)
            {
                // Among whole numbers, a slip is reported with its line when it is read.
                return whole;
            }
        });
    }

    void FindParts()
    {
        for (const char* part : {"_minutes", "_seconds"})
        {
            const SheetColumn last = m_columns.back();
            auto found =
                Nearest([&](const SheetColumn& column) { return column.role == m_role + part; });
            if (!AllCells(last, true))
            {
                // Another column of the role may be the one that they belong to.
                const bool alone = m_sheet.Best(m_role).size() == 1;
                if (found && found->claim <= m_columns[0].claim && (alone || IsSplit()))
                {
                    m_sheet.RefuseHeader("'" + found->heading + "' gives the " + (part + 1) +
                                         ", but '" + last.heading +
                                         "' is not whole; leave it out with " +
                                         ColumnsOption({{m_role + part, ""}}));
                }
                return;
            }
            if (!found)
            {
                found = UnannouncedPart(m_role + part);
            }
            if (!found)
            {
                return;
            }
            m_columns.push_back(*found);
        }
    }

    /// Whole degrees are too coarse for a site, so the rest may stand in the next column.
    std::optional<SheetColumn> UnannouncedPart(const std::string& role) const
    {
        const size_t index = m_columns.back().index + 1;
        const SheetColumn other =
            m_sheet.Best(m_role == "latitude" ? "longitude" : "latitude").at(0);
        if (m_sheet.IsGiven(role) || index == m_sheet.Columns().size() || !AllCells(other, true))
        {
            return std::nullopt;
        }
        SheetColumn next = m_sheet.Columns()[index];
        if (!next.role.empty() || !AllCells(next, false))
        {
            return std::nullopt;
        }
        // A heading over merged cells leaves the others empty.
        if (!next.heading.empty())
        {
            RefuseDoubtful(m_sheet, next, role);
        }
        next.quantity = Quantity::ANGLE;
        return next;
    }

    /// Headings vary too much to tell such a column, so its letters do.
    void FindHemisphere()
    {
        const std::string role = m_role + "_hemisphere";
        const auto lettered = [&](const SheetColumn& column) {
            std::set<std::string> cells = m_sheet.Cells(column);
            cells.erase("");
            return !cells.empty() && std::all_of(cells.begin(), cells.end(), [&](const auto& cell) {
                return BearingOfHemisphere(cell) == m_bearing;
            });
        };
        const auto announced = [&](const SheetColumn& column) {
            if (column.role == role)
            {
                // Unless it is a "ref_lat"
                return Sheet::Cell(m_sheet.Rows()[0], column).find_first_of(".,") ==
                       std::string::npos;
            }
            return !m_sheet.IsGiven(role) && lettered(column) &&
                   (column.heading.empty() || IsUnitText(column.heading) ||
                    column.role.rfind(m_role, 0) == 0);
        };
        if (const auto column = Nearest(announced))
        {
            for (const CsvRow& row : m_sheet.Rows())
            {
                if (const std::string& cell = Sheet::Cell(row, *column);
                    !cell.empty() && !BearingOfHemisphere(cell))
                {
                    m_sheet.Refuse(row,
                                   "'" + cell + "' under '" + column->heading +
                                       "' is not N, S, E or W; leave the column out with " +
                                       ColumnsOption({{role, ""}}));
                }
            }
            m_columns.push_back(*column);
            return;
        }
        for (const SheetColumn& column : m_sheet.Columns())
        {
            const bool beside = column.index == m_columns.back().index + 1;
            const bool unexplained = column.role.empty() && !m_sheet.IsGiven(role);
            if (unexplained && beside && lettered(column))
            {
                m_columns.push_back(column);
                return;
            }
            if (unexplained &&
                (lettered(column) ? m_sheet.Cells(column).size() > 1
                                  : beside && Lowered(column.heading).rfind("hem", 0) == 0))
            {
                RefuseDoubtful(m_sheet, column, role);
            }
        }
    }

    const Sheet& m_sheet;
    std::string m_role;
    Bearing m_bearing;
    std::vector<SheetColumn> m_columns; ///< the degrees first
    std::vector<std::string> m_texts;
    std::vector<WrittenAngle> m_angles;
};

} // namespace

Horizontal
AnglesIn(const Sheet& sheet)
{
    std::map<std::string, std::vector<AngleColumns>> found;
    size_t packed = 0;
    for (const char* role : {"latitude", "longitude"})
    {
        std::vector<SheetColumn> best = sheet.Best(role);
        // "Lat (N/S)" may hold the letters.
        const auto letters =
            std::stable_partition(best.begin(), best.end(), [&](const auto& column) {
                return HasDigits(Sheet::Cell(sheet.Rows()[0], column));
            });
        best.erase(std::max(letters, best.begin() + 1), best.end());
        for (const SheetColumn& column : best)
        {
            packed = std::max(packed, found[role].emplace_back(sheet, column).Packed());
        }
    }
    const auto read = [&](const char* role) {
        std::vector<Coordinate> readings;
        for (const AngleColumns& columns : found[role])
        {
            // A spreadsheet drops the leading zeros that show it, so one column tells for both.
            readings.push_back(columns.Read(found[role].size() == 1 ? packed : columns.Packed()));
        }
        return Agreed(sheet, readings, SAME_DEGREES);
    };
    Coordinate north = read("latitude");
    return {read("longitude"), std::move(north), true};
}

} // namespace ns3::delaysched
