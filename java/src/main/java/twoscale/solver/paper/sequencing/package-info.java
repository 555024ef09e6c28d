/** The static schedule by which ranks take turns at the patches that they share. */
@Internal
@NullMarked
package twoscale.solver.paper.sequencing;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
