/** Tetrahedra, their groups and curvature, and their refinement. */
@Internal
@NullMarked
package twoscale.mesh;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
