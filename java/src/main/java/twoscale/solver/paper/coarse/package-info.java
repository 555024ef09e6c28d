/** The enriched coarse problem and its direct, iterative and decomposed solves. */
@Internal
@NullMarked
package twoscale.solver.paper.coarse;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
