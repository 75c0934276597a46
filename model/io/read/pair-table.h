// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PAIR_TABLE_H
#define DELAY_SCHED_PAIR_TABLE_H

#include "io/read/matrix-layout.h"
#include "io/read/pair-values.h"
#include "io/read/sheet.h"

#include <functional>

namespace ns3::delaysched
{

/// A cell that says something of a sender and a receiver.
struct PairCell
{
    Link pair;
    const CsvRow& row;
    const SheetColumn& column;
};

/// A file's cells by sender and receiver, whatever they hold: a list of pairs, or a matrix.
class PairTable
{
  public:
    /// The user's headings for these roles, to find a list by.
    static SheetQuery QueryFor(const Reading& reading, const Strings& roles);

    /// A list, in which a pair may have any number of rows. It names the nodes if there are none.
    PairTable(Sheet list, Strings& nodes);
    /// A square matrix, read as if `heading` stood over each column. Likewise for the nodes.
    PairTable(const InputFile& file,
              const MatrixLayout& matrix,
              const std::string& heading,
              Strings& nodes);

    bool IsMatrix() const
    {
        return !m_order.empty();
    }

    /// The node of each of a matrix's rows.
    const std::vector<uint32_t>& Order() const
    {
        return m_order;
    }

    uint32_t NodeCount() const
    {
        return m_nodes;
    }

    /// The column of whichever role has the better claim. Of a matrix, it stands for all.
    std::optional<SheetColumn> Column(const Strings& roles) const;

    /// Visits the column's cells that are not missing. Only a matrix has a node's cell for itself.
    void ForEachCell(const SheetColumn& column,
                     const std::function<void(const PairCell&)>& visit) const;

    /// In the base unit.
    double NumberIn(const PairCell& cell) const
    {
        return sheet.Number(cell.row, cell.column);
    }

    /// "line 3: delay", or "line 3, column 2".
    std::string PlaceOf(const PairCell& cell) const;

    /// What was read of one column.
    struct Used
    {
        SheetColumns columns;
        const PairValues& values;
    };

    /**
     * Notes what was read, and warns of what was missing. The first of `used` decides which pairs
     * are, and `unlisted` is what the others do.
     */
    void Note(const std::vector<Used>& used,
              const std::string& values,
              const std::string& unlisted) const;

    const Sheet sheet;

  private:
    uint32_t m_nodes = 0;
    SheetColumns m_ends;           ///< of a list: the sender's and the receiver's
    std::vector<Link> m_pairs;     ///< of a list: one per row
    std::vector<uint32_t> m_order; ///< of a matrix
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PAIR_TABLE_H
