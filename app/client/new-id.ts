// Not crypto.randomUUID, which plain HTTP lacks: comments can be read and answered there, though nothing is drawn.
export { uuidv4 as newId } from "lib0/random";
