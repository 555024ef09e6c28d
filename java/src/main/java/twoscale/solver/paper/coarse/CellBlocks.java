package twoscale.solver.paper.coarse;

import java.util.Arrays;
import twoscale.linalg.BlockMatrix;
import twoscale.parallel.IntList;
import twoscale.solver.paper.patch.HatFunctions;
import twoscale.space.Space;

/**
 * Deals the blocks of this rank's fine matrix out to its coarse cells, each block to the first cell
 * that has both its nodes. On one cell only the hats of four vertices are alive, which makes the
 * cell's share of the coarse matrix a small dense product.
 *
 * <p>A <i>row</i> is a cell and one of its fine nodes.
 */
final class CellBlocks {
  /** The first row of each cell. */
  final int[] cellStart;

  /** For each row, the entries of the cell's four hats at its node, or -1 where one is zero. */
  final int[] entries;

  /** Where each row starts in {@link #blocks} and {@link #columns}. */
  final int[] rowStart;

  /** Indices of blocks in the fine matrix. */
  final int[] blocks;

  /** The other node of each block, counted from the cell's first row. */
  final int[] columns;

  /** Takes the four hats of each cell. */
  CellBlocks(Space space, BlockMatrix matrix, HatFunctions hats, int[] cellHats) {
    int cells = space.coarseCells().length;
    cellStart = new int[cells + 1];
    int[] lastCell = new int[space.nodeCount()];
    Arrays.fill(lastCell, -1);
    IntList found = new IntList();
    for (int cell = 0; cell < cells; cell++) {
      cellStart[cell + 1] = cellStart[cell] + listNodes(space, cell, lastCell, found);
    }
    int[] nodes = found.toArray();
    entries = new int[Math.multiplyExact(4, nodes.length)];
    Arrays.fill(entries, -1);
    rowStart = new int[nodes.length + 1];
    blocks = new int[matrix.rowStart()[matrix.size()]];
    columns = new int[blocks.length];
    boolean[] dealt = new boolean[blocks.length];
    int[] rowOfNode = lastCell;
    Arrays.fill(rowOfNode, -1);
    for (int cell = 0; cell < cells; cell++) {
      deal(matrix, nodes, cellStart[cell], cellStart[cell + 1], rowOfNode, dealt);
      for (int row = cellStart[cell]; row < cellStart[cell + 1]; row++) {
        findEntries(hats, cellHats, cell, row, nodes[row]);
      }
    }
    if (rowStart[nodes.length] != blocks.length) {
      throw new IllegalStateException("A block of the fine matrix lies in no coarse cell");
    }
  }

  private static int listNodes(Space space, int cell, int[] lastCell, IntList found) {
    int[] points = space.cells();
    int count = 0;
    for (int i = 4 * space.cellStart()[cell]; i < 4 * space.cellStart()[cell + 1]; i++) {
      if (points[i] < lastCell.length && lastCell[points[i]] != cell) {
        lastCell[points[i]] = cell;
        found.add(points[i]);
        count++;
      }
    }
    return count;
  }

  private void findEntries(HatFunctions hats, int[] cellHats, int cell, int row, int node) {
    for (int slot = hats.firstSlot(node); slot < hats.firstSlot(node + 1); slot++) {
      int corner = 0;
      while (cellHats[4 * cell + corner] != hats.hatInSlot(slot)) {
        corner++;
      }
      entries[4 * row + corner] = hats.entryInSlot(slot);
    }
  }

  private void deal(
      BlockMatrix matrix, int[] nodes, int first, int end, int[] rowOfNode, boolean[] dealt) {
    Arrays.sort(nodes, first, end);
    for (int row = first; row < end; row++) {
      rowOfNode[nodes[row]] = row;
    }
    int[] fineStart = matrix.rowStart();
    int[] fineColumns = matrix.columns();
    int count = rowStart[first];
    for (int row = first; row < end; row++) {
      for (int block = fineStart[nodes[row]]; block < fineStart[nodes[row] + 1]; block++) {
        int column = rowOfNode[fineColumns[block]] - first;
        if (column >= 0 && !dealt[block]) {
          dealt[block] = true;
          blocks[count] = block;
          columns[count++] = column;
        }
      }
      rowStart[row + 1] = count;
    }
  }
}
