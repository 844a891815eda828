<!-- A section that a study may not have asked for. If it is empty, it is not printed. -->
<section class="optional"><slot /></section>

<style>
  @media print {
    :global(.optional:has(.gap)) {
      display: none;
    }
  }
</style>
