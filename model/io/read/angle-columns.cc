// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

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
          m_columns{degrees}
    {
        sheet.RequireKnownUnit(degrees);
        if (TakePart("minutes"))
        {
            TakePart("seconds");
        }
        const size_t parts = m_columns.size();
        TakeHemisphere();
        for (const CsvRow& row : sheet.rows)
        {
            std::string text;
            const auto parsed = [&] {
                return ParseAngle(text,
                                  sheet.PlaceOf(row) + ": the " + m_role + " '" + text +
                                      "' under '" + degrees.heading + "' ");
            };
            for (size_t part = 0; part < m_columns.size(); ++part)
            {
                // The cell's own letter makes the hemisphere's column needless.
                if (part < parts || parsed().named.empty())
                {
                    text += (part == 0 ? "" : " ") + sheet.Text(row, m_columns[part]);
                }
            }
            m_angles.push_back(parsed());
        }
    }

    /// 1 if the numbers show that they are ddmm.mm as in NMEA, and 2 if ddmmss.ss.
    size_t Packed() const
    {
        size_t digits = 0;
        for (const WrittenAngle& angle : m_angles)
        {
            const bool announced = !angle.named.empty() || m_columns[0].sexagesimal;
            if (announced)
            {
                digits = std::max(digits, angle.wholeDigits);
            }
        }
        if (digits < 4)
        {
            return 0;
        }
        const size_t withMinutes = m_role == "latitude" ? 4 : 5;
        return digits > withMinutes ? 2 : 1;
    }

    Coordinate Read(size_t packed) const
    {
        const SheetColumn& column = m_columns[0];
        Coordinate coordinate{{}, m_columns};
        for (const WrittenAngle& angle : m_angles)
        {
            const double value =
                DegreesOf(angle, packed) * (angle.named.empty() ? column.factor : 1);
            const size_t digits = packed == 0 ? angle.wholeDigits : 0;
            REFUSE_IF(!angle.named.empty() && angle.named != m_role,
                      angle.subject + "has the other angle's hemisphere; are the columns swapped?");
            REFUSE_IF(digits >= 4,
                      angle.subject +
                          "has too many digits for degrees; if it is degrees and minutes in one "
                          "number, give " +
                          ColumnsOption(m_role, column.Stating("ddmm")));
            REFUSE_IF(digits > 0 && column.sexagesimal && value != std::floor(value),
                      angle.subject +
                          "is one number under a heading for degrees and minutes; if it is "
                          "degrees, give " +
                          ColumnsOption(m_role, column.Stating("deg")));
            REFUSE_IF(std::abs(value) > (m_role == "latitude" ? 90 : 360),
                      angle.subject +
                          "is out of range; are the columns swapped, or not in degrees?");
            coordinate.values.push_back(value);
        }
        return coordinate;
    }

  private:
    /// Of the columns that fit, the nearest to the degrees, and rather on their right.
    template <typename Fits>
    const SheetColumn* Nearest(const Fits& fits) const
    {
        const size_t own = m_columns[0].index;
        const auto distance = [&](size_t at) { return at > own ? at - own : 3 * (own - at) + 1; };
        const SheetColumn* best = nullptr;
        for (const SheetColumn& column : m_sheet.columns)
        {
            const bool nearer = best == nullptr || distance(column.index) < distance(best->index);
            if (nearer && fits(column))
            {
                best = &column;
            }
        }
        return best;
    }

    /// Whether each cell is one number: a whole one, or one that could be minutes.
    bool AllCells(const SheetColumn& column, bool whole) const
    {
        return all_of(m_sheet.rows, [&](const CsvRow& row) {
            const std::string cell = Composed(column.In(row));
            try
            {
                const auto parts = ParseAngle(Replaced(cell, {{"'", ""}, {"′", ""}})).parts;
                return parts.size() == 1 && (whole ? std::fmod(parts[0], 1) == 0 : parts[0] < 60);
            }
            catch (const InputError&)
            {
                // Among whole numbers, a slip is reported with its line when it is read.
                return whole;
            }
        });
    }

    /// \return whether the minutes or seconds have a column
    bool TakePart(const std::string& part)
    {
        const std::string role = m_role + "_" + part;
        const SheetColumn last = m_columns.back();
        const SheetColumn* found = Nearest([&](auto& column) { return column.role == role; });
        if (!AllCells(last, true))
        {
            // Another column of the role may be the one that they belong to.
            const bool own = m_sheet.Best(m_role).size() == 1 || m_columns.size() > 1;
            REFUSE_IF(found != nullptr && found->claim <= m_columns[0].claim && own,
                      m_sheet.atHeader + "'" + found->heading + "' gives the " + part + ", but '" +
                          last.heading + "' is not whole; leave it out with " +
                          ColumnsOption(role));
            return false;
        }
        // Whole degrees are too coarse for a site, so the rest may stand in the next column.
        if (found == nullptr && !m_sheet.IsGiven(role) && last.index + 1 < m_sheet.columns.size())
        {
            const SheetColumn& next = m_sheet.columns[last.index + 1];
            const char* other = m_role == "latitude" ? "longitude" : "latitude";
            const bool coarse = AllCells(m_sheet.Best(other).at(0), true);
            if (coarse && next.role.empty() && AllCells(next, false))
            {
                // A heading over merged cells leaves the others empty.
                REFUSE_IF(!next.heading.empty(), m_sheet.Doubt(next, role));
                found = &next;
            }
        }
        if (found != nullptr)
        {
            m_columns.push_back(*found);
        }
        return found != nullptr;
    }

    /// Headings vary too much to tell such a column, so its letters do.
    void TakeHemisphere()
    {
        const std::string role = m_role + "_hemisphere";
        const auto lettered = [&](const SheetColumn& column) {
            const auto blank = [&](const CsvRow& row) { return column.In(row).empty(); };
            return !all_of(m_sheet.rows, blank) && all_of(m_sheet.rows, [&](const CsvRow& row) {
                return blank(row) || RoleOfHemisphere(column.In(row)) == m_role;
            });
        };
        const SheetColumn* announced = Nearest([&](const SheetColumn& column) {
            // A "ref_lat" has the role, but holds numbers.
            return column.role == role
                       ? !HasAnyOf(column.In(m_sheet.rows[0]), ".,")
                       : !m_sheet.IsGiven(role) && lettered(column) &&
                             (column.heading.empty() || IsUnitText(column.heading) ||
                              column.role.rfind(m_role, 0) == 0);
        });
        if (announced != nullptr)
        {
            for (const CsvRow& row : m_sheet.rows)
            {
                REFUSE_IF(
                    !announced->In(row).empty() && RoleOfHemisphere(announced->In(row)).empty(),
                    m_sheet.About(row, *announced) +
                        "is not N, S, E or W; leave the column out with " + ColumnsOption(role));
            }
            m_columns.push_back(*announced);
            return;
        }
        for (const SheetColumn& column : m_sheet.columns)
        {
            const bool beside = column.index == m_columns.back().index + 1;
            const bool unexplained = column.role.empty() && !m_sheet.IsGiven(role);
            if (unexplained && beside && lettered(column))
            {
                m_columns.push_back(column);
                return;
            }
            const bool hinted = beside && Lowered(column.heading).rfind("hem", 0) == 0;
            REFUSE_IF(unexplained && (lettered(column) ? m_sheet.Cells(column).size() > 1 : hinted),
                      m_sheet.Doubt(column, role));
        }
    }

    const Sheet& m_sheet;
    std::string m_role;
    SheetColumns m_columns; ///< the degrees first
    std::vector<WrittenAngle> m_angles;
};

} // namespace

std::pair<Coordinate, Coordinate>
AnglesIn(const Sheet& sheet)
{
    std::map<std::string, std::vector<AngleColumns>> found;
    size_t packed = 0;
    for (const char* role : {"latitude", "longitude"})
    {
        // "Lat (N/S)" may hold the letters.
        SheetColumns best = sheet.Best(role);
        boost::remove_erase_if(best, [&](auto& it) { return !HasDigits(it.In(sheet.rows[0])); });
        for (const SheetColumn& column : best.empty() ? SheetColumns{sheet.Best(role)[0]} : best)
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
    const Coordinate north = read("latitude");
    return {read("longitude"), north};
}

} // namespace ns3::delaysched
