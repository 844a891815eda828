appearance:
  default: light
  switcher: false

plugins:
  components:
    "@evidence-dev/core-components": {}
  datasources: {}
