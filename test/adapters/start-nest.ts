import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

export function startNest(...imports) {
  class Root {}
  Module({ imports })(Root);
  return NestFactory.createApplicationContext(Root, { logger: false, abortOnError: false });
}
