/** Reads images of voxels, and generates microstructures. */
@Internal
@NullMarked
package twoscale.input.image;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
