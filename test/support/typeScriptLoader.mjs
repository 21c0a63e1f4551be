/** Lets Node itself import the product's source. As a module of its own, this runs once in each process. */
import { register } from 'tsx/esm/api';

register();
