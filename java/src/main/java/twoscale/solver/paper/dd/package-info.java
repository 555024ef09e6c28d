/** Schur-complement domain decomposition, with one domain for each rank. */
@Internal
@NullMarked
package twoscale.solver.paper.dd;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
