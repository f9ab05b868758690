// As one file, so that scanwire and the containers load once for all of them.
import '../conformance.test.js';
import '../existing-application.test.js';
import '../awilix.test.js';
import '../inversify.test.js';
import '../nest.test.js';
import '../tsyringe.test.js';
