package twoscale.input.image;

/**
 * What all slices of an image must share.
 *
 * @param bits of a stored value, which may be fewer than those of the type that it is read as
 */
record SliceFormat(long width, long height, SampleType type, int bits) {
  /** Refuses a slice of this format in an image whose first slice has another. */
  void requireAsFirst(ImageSource slice, SliceFormat first, String firstName) {
    if (!equals(first)) {
      throw slice.error(
          "this slice has "
              + describe()
              + ", but "
              + firstName
              + " has "
              + first.describe()
              + "; all slices must have one size and type");
    }
  }

  /** Refuses a slice that is empty, or too large even alone. */
  void requireSane(ImageSource slice) {
    VoxelStore.requireSane(slice, width, height, 1);
  }

  VoxelStore store(ImageSource source, long slices) {
    return new VoxelStore(source, width, height, slices, type);
  }

  String describe() {
    return width
        + " x "
        + height
        + " pixels of "
        + (bits == 8 * type.width() ? type : "uint" + bits);
  }
}
