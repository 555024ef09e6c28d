/** The paper's scale loop: ts, tsi and tsdd. */
@Internal
@NullMarked
package twoscale.solver.paper.scale;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
