package twoscale.run.state;

/**
 * A series of records in blocks that are all full but the last, so that any rank can tell where
 * each lies. The ranks take the blocks in even, consecutive shares.
 *
 * @param start the first block's position in the file
 * @param width the words of a record
 */
record BlockSeries(long start, long records, int width, int recordsPerBlock) {
  long count() {
    return (records + recordsPerBlock - 1) / recordsPerBlock;
  }

  /** The first record of a block, or the number of records after the last block. */
  long firstRecord(long block) {
    return Math.min(records, block * recordsPerBlock);
  }

  long position(long block) {
    return start + StateFormat.FRAME_BYTES * block + Long.BYTES * firstRecord(block) * width;
  }

  long end() {
    return position(count());
  }

  /** The bytes between a block's length and its checksum. */
  int length(long block) {
    return (int) (firstRecord(block + 1) - firstRecord(block)) * width * Long.BYTES;
  }

  /** Where a rank's share of so many blocks starts. */
  static long firstOf(int rank, int ranks, long blocks) {
    return (rank * blocks + ranks - 1) / ranks;
  }

  int rankOfRecord(long record, int ranks) {
    return (int) (record / recordsPerBlock * ranks / count());
  }
}
