// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MATRIX_LAYOUT_H
#define DELAY_SCHED_MATRIX_LAYOUT_H

#include "io/read/sheet-layout.h"
#include "io/read/size-limits.h"

namespace ns3::delaysched
{

/// The rows of a matrix, without comments, empty last cells, or a printed array's brackets.
std::vector<CsvRow> SplitMatrix(const std::string& written, size_t mostCells = MAX_TABLE_CELLS);

/// Whether a matrix's cell says that there is no value.
bool IsLeftOpen(const std::string& cell);

/// A text that may be a matrix with a row and a column per node.
struct MatrixLayout
{
    /// Cells may carry a unit of the quantity.
    MatrixLayout(const std::string& text, Quantity quantity);

    /// Whether it has that shape. The rest holds only then.
    bool IsSquare() const;

    /// 1 if each row begins with a name, and otherwise 0.
    size_t FirstValue() const
    {
        return width - rows.size();
    }

    /// In the order of the rows. None if neither the rows nor the columns have any.
    Strings NodeNames() const;
    /// The last cells above the rows: the columns' names, or else a title.
    Strings ColumnNames() const;
    /// What stands between the names of the rows and those of the columns, with any unit below.
    std::string Corner() const;

    Strings header;           ///< the row above the values
    std::vector<CsvRow> rows; ///< in the order of the columns
    size_t width = 0;

  private:
    bool IsValue(const std::string& cell) const;
    bool HoldsValues(const CsvRow& row) const;
    bool BeginsWithNames() const;
    void SortRowsAsColumns();

    Quantity m_quantity;
    std::string m_unit; ///< of a row of units under the header
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MATRIX_LAYOUT_H
