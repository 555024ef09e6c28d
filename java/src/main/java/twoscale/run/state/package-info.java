/** Saved solutions that any number of ranks can read. */
@Internal
@NullMarked
package twoscale.run.state;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
