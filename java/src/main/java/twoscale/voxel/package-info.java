/** Meshes whose cells are a grid's voxels: which are solid, their pieces, and a rank's share. */
@Internal
@NullMarked
package twoscale.voxel;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
