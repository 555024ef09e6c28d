/** The fine problems on the patches of the enriched coarse vertices. */
@Internal
@NullMarked
package twoscale.solver.paper.patch;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
