/** The paper's flop model, and the scale jump that it advises. */
@Internal
@NullMarked
package twoscale.solver.paper.cost;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
