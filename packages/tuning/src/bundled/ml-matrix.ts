// The build replaces this module by these parts of ml-matrix, so users need not install all of it.
// No public type may lead here.
export { inverse, Matrix } from "ml-matrix";
