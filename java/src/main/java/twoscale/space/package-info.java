/** The nodes that carry unknowns, what regions select of them, and the constraints between them. */
@Internal
@NullMarked
package twoscale.space;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
